// Chooses the labels that have room in the present view, the most important first.
import { shorten } from "../words";
import {
  type Box,
  boundsOf,
  fontSize,
  type Picture,
  type Point,
  project,
  regionMargin,
  type Spot,
  smallestFont,
  type View,
} from "./picture";
import { widthOf } from "./text";

export interface Label {
  spot: Spot;
  x: number;
  y: number;
  size: number;
  isInside: boolean;
}

export interface Caption extends Box {
  region: number;
  text: string;
}

/** With more dots in view than this, labels for all that have room would bury the picture. */
const crowd = 170;
const labelledInCrowd = 45;

/** So many labels may cover other dots, lest a crowded picture have none. */
const mostInsistent = 12;

/** Boxes, by the squares that they touch. */
class Obstacles {
  readonly #squares = new Map<number, Box[]>();

  add(box: Box): void {
    for (const square of Obstacles.#under(box)) this.#squares.get(square)?.push(box) ?? this.#squares.set(square, [box]);
  }

  hit(box: Box): boolean {
    const overlaps = (other: Box) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom;
    return Obstacles.#under(box).some((square) => this.#squares.get(square)?.some(overlaps));
  }

  static #under({ left, top, right, bottom }: Box): number[] {
    const squares = [];
    for (let x = left >> 6; x <= right >> 6; x++) for (let y = top >> 6; y <= bottom >> 6; y++) squares.push(x * 4096 + y);
    return squares;
  }
}

const around = ([x, y]: Point, width: number, height: number): Box => ({
  left: x - width / 2,
  right: x + width / 2,
  top: y - height / 2,
  bottom: y + height / 2,
});

const isOnStage = (view: View, box: Box) => box.left >= 0 && box.top >= 0 && box.right <= view.width && box.bottom <= view.height;

function placeCaptions(picture: Picture, view: View, dots: Obstacles, taken: Obstacles): Caption[] {
  return picture.outlines.flatMap(({ region, corners }, rank) => {
    const name = picture.scene.captions.get(region);
    const { left, right, top, bottom } = boundsOf(corners.map(([x, y]) => project(view, x, y)));
    if (name === undefined || right - left < 36) return [];
    const text = shorten(name, Math.max(18, Math.min(44, Math.round((right - left) / 6))));
    const [width, gap] = [widthOf(text, true) * fontSize + 18, regionMargin * view.dotScale + 5];
    const boxes = [0.5, 0.25, 0.75]
      .flatMap((share) => [top - gap, bottom + gap + 3].map((y) => around([left + share * (right - left), y], width, 21)))
      .filter((box) => isOnStage(view, box) && !taken.hit(box));
    const box = boxes.find((one) => !dots.hit(one)) ?? (rank < mostInsistent ? boxes[0] : undefined);
    if (!box) return [];
    taken.add(box);
    return { ...box, region, text };
  });
}

/** @param only The dots to label, while one is pointed at. */
export function placeLabels(picture: Picture, view: View, only?: Set<Spot>): { labels: Label[]; captions: Caption[] } {
  const [dots, taken, labels] = [new Obstacles(), new Obstacles(), [] as Label[]];
  const visible = picture.spots.filter(
    (spot) =>
      (only?.has(spot) ?? (spot.dot.isMarked || !spot.dot.isFilteredOut)) && isOnStage(view, around(project(view, spot.x, spot.y), 0, 0)),
  );
  for (const spot of visible)
    dots.add(around(project(view, spot.x, spot.y), 1.7 * spot.radius * view.dotScale, 1.7 * spot.radius * view.dotScale));
  const captions = placeCaptions(picture, view, dots, taken);
  const size = Math.max(smallestFont, Math.min(13.5, fontSize * view.dotScale));
  const rank = ({ dot }: Spot) => [dot.isMarked, dot.ringed, !dot.faint, true].findIndex(Boolean);
  for (const [place, spot] of visible.sort((a, b) => rank(a) - rank(b) || b.dot.weight - a.dot.weight).entries()) {
    const [[x, y], radius] = [project(view, spot.x, spot.y), spot.radius * view.dotScale];
    const inner = Math.min(size + 1, (1.8 * radius) / Math.max(1.2, spot.textWidth));
    if (spot.mayHoldText && inner >= smallestFont && spot.dot.colours.length < 2) {
      labels.push({ spot, x, y, size: inner, isInside: true });
      taken.add(around([x, y], spot.textWidth * inner, inner));
      continue;
    }
    if (visible.length > crowd && place >= labelledInCrowd) continue;
    const [width, reach] = [spot.textWidth * size + 3, radius + (spot.dot.isMarked ? 9 : spot.dot.ringed ? 5 : 1.5)];
    const [across, down] = [reach + width / 2, reach + size / 2];
    const sides: Point[] = [
      [x, y + down],
      [x, y - down],
      [x + across, y],
      [x - across, y],
    ];
    const free = sides.filter((side) => isOnStage(view, around(side, width, size)) && !taken.hit(around(side, width, size)));
    const side = free.find((one) => !dots.hit(around(one, width, size))) ?? (place < mostInsistent ? free[0] : undefined);
    if (!side) continue;
    labels.push({ spot, x: side[0], y: side[1], size, isInside: false });
    taken.add(around(side, width, size + 1));
  }
  return { labels, captions };
}
