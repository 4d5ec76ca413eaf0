/**
 * Gives a scene's dots their places. A plain force layout lets groups run into each other, so the dots of each set of regions
 * get a disc of their own: the discs are placed first, then the dots within each, then those in no region around them.
 * It is a generator, so that its caller can keep the page alive between steps. The same scene and stage give the same picture.
 */
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY, type Simulation } from "d3-force";
import { polygonHull } from "d3-polygon";
import { shorten } from "../words";
import { boundsOf, fontSize, type Line, type Picture, type Point, regionMargin, type Size, type Spot, smallestFont } from "./picture";
import type { Dot, Scene } from "./scene";
import { widthOf } from "./text";

type Steps<T = void> = Generator<void, T>;

interface Body {
  x: number;
  y: number;
  fx?: number;
  fy?: number;
}

interface Disc extends Body {
  spots: Spot[];
  radius: number;
}

/** The share of the stage that the dots are spread over, and the most of it that dots with their labels may need. */
const stageShare = 0.32;
const labelledShare = 0.42;
const mostRoomEach = 7000;
const discGap = 29;

/** For captions. */
const margins = { width: 64, height: 72 };

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));
const medianOf = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] || 1;
const areaOf = (spot: Spot) => 2 * spot.halfWidth * (2 * spot.radius + spot.below + 4);

function measure(scene: Scene, stage: Size): Spot[] {
  const [count, area] = [scene.dots.length, stage.width * stage.height];
  const weights = scene.dots.map((dot) => dot.weight);
  const [total, median] = [sum(weights), medianOf(weights)];
  const pitch = Math.sqrt(Math.max(area, 300_000) / count);

  // Labels stand in their dots only if all of them can, as a mixture looks untidy.
  const mayHoldText = scene.kind === "map" || scene.dots.every((dot) => dot.label.length <= 3);
  const areInside = mayHoldText && pitch > 62;
  const radiusOf = ({ weight, faint }: Dot) => {
    if (scene.kind === "map") return Math.max(5, Math.sqrt(((weight / total) * Math.min(0.3 * area, 9000 * count)) / Math.PI));
    if (areInside) return 12 * clamp((weight / median) ** 0.3, 1, faint ? 1 : 1.7);
    return clamp(pitch / 14, 2.8, 8) * clamp((weight / median) ** 0.4, 0.75, faint ? 1 : 2.2);
  };
  const spots = scene.dots.map((dot): Spot => {
    const [text, radius] = [shorten(dot.label, 26), radiusOf(dot)];
    const textWidth = widthOf(text, dot.ringed);
    const isInside = mayHoldText && dot.colours.length < 2 && textWidth * smallestFont <= 1.7 * radius;
    const [halfWidth, below] = isInside
      ? [radius + 3, 0]
      : [Math.max(radius, (textWidth * fontSize) / 2) + 2, fontSize + (dot.ringed ? 6 : 2)];
    return { dot, x: 0, y: 0, radius, text, textWidth, mayHoldText, halfWidth, below };
  });
  if (count > 300 || sum(spots.map(areaOf)) > labelledShare * area) {
    for (const spot of spots) Object.assign(spot, { halfWidth: spot.radius + 2, below: 0 });
  }
  return spots;
}

function* settle<T extends Body>(simulation: Simulation<T, undefined>, ticks: number, afterTick?: () => void): Steps {
  simulation.stop().alphaDecay(1 - 0.005 ** (1 / ticks));
  for (let tick = 0; tick < ticks; tick++) {
    simulation.tick();
    afterTick?.();
    yield;
  }
}

/** A sunflower's pattern, from which no two bodies start in one place. */
function scatter(bodies: Body[], radius: number): void {
  for (const [i, body] of bodies.entries()) {
    const distance = radius * Math.sqrt((i + 0.5) / bodies.length);
    Object.assign(body, { x: distance * Math.cos(2.4 * i), y: distance * Math.sin(2.4 * i) });
  }
}

function* placeDiscs(discs: Disc[], discOf: Map<Spot, Disc>, lines: Line[], aspect: number): Steps {
  const places = new Map(discs.map((disc, i) => [disc, i]));
  const ties = new Map<number, { source: Disc; target: Disc; edges: number }>();
  for (const { from, to } of lines) {
    const [source, target] = [discOf.get(from), discOf.get(to)];
    if (!source || !target || source === target) continue;
    const [a, b] = [places.get(source) ?? 0, places.get(target) ?? 0];
    const pair = Math.min(a, b) * discs.length + Math.max(a, b);
    const isShared = from.dot.regions.some((region) => to.dot.regions.includes(region));
    ties.set(pair, { source, target, edges: (ties.get(pair)?.edges ?? 0) + (isShared ? 8 : 1) });
  }
  const totals = new Map<Disc, number>();
  for (const { source, target, edges } of ties.values())
    for (const end of [source, target]) totals.set(end, (totals.get(end) ?? 0) + edges);
  const [gap, effort] = discs.length > 500 ? [4, 0.3] : [discs.length > 60 ? regionMargin : discGap, 1];
  const links = forceLink<Disc, { source: Disc; target: Disc; edges: number }>([...ties.values()])
    .distance(({ source, target }) => source.radius + target.radius + 2 * gap)
    .strength(({ source, target, edges }) => (0.6 * edges) / Math.min(totals.get(source) ?? 1, totals.get(target) ?? 1));
  scatter(discs, 1.5 * Math.sqrt(sum(discs.map((disc) => (disc.radius + gap) ** 2))));
  const simulation = forceSimulation(discs).force("links", links);

  // Discs pass through each other at first, so that linked ones can find together.
  const charge = forceManyBody<Disc>().strength((disc) => -0.15 * (disc.radius + gap) ** 2);
  simulation.force("x", forceX().strength(0.12 / aspect)).force("y", forceY().strength(0.12 * aspect));
  yield* settle(simulation.force("charge", charge), 100 * effort);
  const collision = forceCollide<Disc>((disc) => disc.radius + gap).iterations(Math.ceil(4 * effort));
  yield* settle(simulation.force("charge", null).force("collision", collision).alpha(1), 150 * effort);
  turnToFit(discs, aspect);
}

function turnToFit(discs: Disc[], aspect: number): void {
  const turned = ({ x, y }: Disc, angle: number) => ({
    x: x * Math.cos(angle) - y * Math.sin(angle),
    y: x * Math.sin(angle) + y * Math.cos(angle),
  });
  const heightNeeded = (angle: number) => {
    const corners = discs.flatMap((disc) =>
      [-disc.radius, disc.radius].map((by): Point => [turned(disc, angle).x + by, turned(disc, angle).y + by]),
    );
    const { left, right, top, bottom } = boundsOf(corners);
    return Math.max((right - left) / aspect, bottom - top);
  };
  const angles = Array.from({ length: 36 }, (_, i) => (i * Math.PI) / 36);
  const best = angles.reduce((a, b) => (heightNeeded(b) < heightNeeded(a) ? b : a));
  for (const disc of discs) Object.assign(disc, turned(disc, best));
}

/** Spreads the dots over what is left of the stage, mostly sideways, where labels need it. */
function stretch(spots: Spot[], stage: Size): void {
  const { left, right, top, bottom } = boundsOf(spots.flatMap(rimOf));
  const [across, down] = [(stage.width - margins.width) / (right - left), (stage.height - margins.height) / (bottom - top)];
  const scale = Math.min(1, across, down);
  for (const spot of spots) Object.assign(spot, { x: spot.x * Math.min(1.45, across / scale), y: spot.y * Math.min(1.25, down / scale) });
}

/** The dots end up filling the disc, or an ellipse of its area, and lean towards the discs that they have edges to. */
function* fillDisc(disc: Disc, discOf: Map<Spot, Disc>, linesOf: Map<Spot, Line[]>, aspect: number): Steps {
  const { spots, radius } = disc;
  if (spots.length === 1) {
    for (const spot of spots) Object.assign(spot, { x: disc.x, y: disc.y });
    return;
  }
  const inner = spots.flatMap((spot) => (linesOf.get(spot) ?? []).filter((line) => line.from === spot && discOf.get(line.to) === disc));
  const pulls = spots.map((spot): Point => {
    const lines = linesOf.get(spot) ?? [];
    const others = lines.flatMap(({ from, to }) => discOf.get(from === spot ? to : from) ?? []).filter((other) => other !== disc);
    const angles = others.map((other) => Math.atan2(other.y - disc.y, other.x - disc.x));
    return [sum(angles.map(Math.cos)) / (lines.length || 1), sum(angles.map(Math.sin)) / (lines.length || 1)];
  });
  const natural = 26 * Math.sqrt(spots.length);
  scatter(spots, natural);
  const simulation = forceSimulation(spots)
    .force("links", forceLink(inner.map(({ from, to }) => ({ source: from, target: to }))).distance(42))
    .force("charge", forceManyBody().strength(-130).theta(1.1))
    .force("x", forceX((_, i) => 2 * natural * (pulls[i]?.[0] ?? 0)).strength(0.12 / aspect ** 0.8))
    .force("y", forceY((_, i) => 2 * natural * (pulls[i]?.[1] ?? 0)).strength(0.12 * aspect ** 0.8));
  yield* settle(simulation, spots.length < 6 ? 40 : spots.length > 500 ? 90 : 160);

  // Forces leave a dense core and a thin halo. Moving each dot towards the distance that its rank would have evens that out.
  const [middleX, middleY] = [sum(spots.map((spot) => spot.x)) / spots.length, sum(spots.map((spot) => spot.y)) / spots.length];
  const distanceOf = (spot: Spot) => Math.hypot((spot.x - middleX) / Math.sqrt(aspect), (spot.y - middleY) * Math.sqrt(aspect)) || 1;
  const [farthest, total] = [Math.max(...spots.map(distanceOf)), sum(spots.map(areaOf))];
  let within = 0;
  for (const spot of spots.toSorted((a, b) => distanceOf(a) - distanceOf(b))) {
    const even = Math.sqrt((within + areaOf(spot) / 2) / total);
    const factor = (radius * (0.6 * even + (0.4 * distanceOf(spot)) / farthest)) / distanceOf(spot);
    within += areaOf(spot);
    Object.assign(spot, { x: disc.x + (spot.x - middleX) * factor, y: disc.y + (spot.y - middleY) * factor });
  }
}

function* placeAround(loose: Spot[], spots: Spot[], discs: Disc[], lines: Line[], aspect: number, room: number): Steps {
  const isLoose = new Set(loose);
  const bodies = new Map(
    spots.map((spot): [Spot, Body] => [spot, isLoose.has(spot) ? spot : { x: spot.x, y: spot.y, fx: spot.x, fy: spot.y }]),
  );
  const ties = lines.filter(({ from, to }) => isLoose.has(from) || isLoose.has(to));
  const links = ties.map(({ from, to }) => ({ source: bodies.get(from) ?? from, target: bodies.get(to) ?? to }));
  const springs = forceLink(links);
  const keepOut = () => {
    for (const disc of discs) {
      for (const spot of loose) {
        const [dx, dy, reach] = [spot.x - disc.x, spot.y - disc.y, disc.radius + 2 * discGap + spot.radius];
        const factor = dx * dx + dy * dy < reach * reach ? reach / (Math.hypot(dx, dy) || 1) : 1;
        spot.x = disc.x + dx * factor;
        spot.y = disc.y + dy * factor;
      }
    }
  };
  scatter(loose, Math.sqrt(sum(discs.map((disc) => disc.radius ** 2)) + room * loose.length));
  const simulation = forceSimulation([...bodies.values()]).force("links", springs.distance(0));

  // Each first finds the side of its neighbours, and only then is kept out.
  yield* settle(simulation, 30);
  springs.distance(Math.sqrt(room));
  keepOut();
  simulation.force(
    "charge",
    forceManyBody<Body>().strength((body) => (body.fx === undefined ? -room / 22 : 0)),
  );
  yield* settle(
    simulation
      .force("x", forceX().strength(0.04 / aspect ** 3))
      .force("y", forceY().strength(0.04 * aspect ** 2))
      .alpha(0.6),
    90,
    keepOut,
  );
}

/** Moves dots apart until neither they nor the labels under them overlap. */
function* separate(spots: Spot[]): Steps {
  if (spots.every((spot) => spot.below === 0)) {
    for (const spot of spots) Object.assign(spot, { vx: 0, vy: 0 });
    return yield* settle(
      forceSimulation(spots).force(
        "collision",
        forceCollide<Spot>((spot) => 1.12 * spot.radius + 2.5),
      ),
      30,
    );
  }
  for (let round = 0, moved = true; moved && round < 200; round++, yield) {
    moved = false;
    for (const [i, a] of spots.entries()) {
      for (const b of spots.slice(i + 1)) {
        const [dx, dy] = [b.x - a.x, b.y + b.below / 2 - a.y - a.below / 2];
        const [overX, overY] = [
          a.halfWidth + b.halfWidth + 3 - Math.abs(dx),
          a.radius + b.radius + (a.below + b.below) / 2 + 8 - Math.abs(dy),
        ];
        if (overX < 0.5 || overY < 0.5) continue;
        const [axis, push] =
          overX < overY ? (["x", (Math.sign(dx) || 1) * overX] as const) : (["y", (Math.sign(dy) || 1) * overY] as const);
        a[axis] -= 0.4 * push;
        b[axis] += 0.4 * push;
        moved = true;
      }
    }
  }
}

function rimOf({ x, y, radius, halfWidth, below }: Spot): Point[] {
  const circle = Array.from(
    { length: 12 },
    (_, i): Point => [x + radius * Math.cos((i * Math.PI) / 6), y + radius * Math.sin((i * Math.PI) / 6)],
  );
  return below === 0 ? circle : [...circle, [x - halfWidth + 6, y + radius + below - 5], [x + halfWidth - 6, y + radius + below - 5]];
}

function groupBy<K, T>(items: T[], keysOf: (item: T) => K[]): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) for (const key of keysOf(item)) groups.get(key)?.push(item) ?? groups.set(key, [item]);
  return groups;
}

function frame(spots: Spot[], stage: Size): Picture["bounds"] {
  const { left, right, top, bottom } = boundsOf(spots.length > 0 ? spots.flatMap(rimOf) : [[0, 0]]);

  // A small picture is not blown up to fill the stage.
  const scale = Math.min(1.25, (stage.width - margins.width) / (right - left), (stage.height - margins.height) / (bottom - top));
  const [x, y, halfWidth, halfHeight] = [
    (left + right) / 2,
    (top + bottom) / 2 - 8 / scale,
    stage.width / scale / 2,
    stage.height / scale / 2,
  ];
  return { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
}

export function* arrange(scene: Scene, stage: Size): Steps<Picture> {
  const spots = measure(scene, stage);
  const usual = medianOf(scene.edges.map((edge) => edge.weight));
  const lines = scene.edges.flatMap(({ source, target, weight }) => {
    const [from, to] = [spots[source], spots[target]];
    return from && to ? { from, to, width: 1.1 * clamp((weight / usual) ** 0.5, 0.7, 4) } : [];
  });
  const hasRegions = spots.some((spot) => spot.dot.regions.length > 0);
  const loose = spots.filter((spot) => hasRegions && spot.dot.regions.length === 0);
  const room = Math.min(
    mostRoomEach,
    ((hasRegions ? stageShare : 1.6 * stageShare) * stage.width * stage.height) / (spots.length - loose.length / 2),
  );
  const discs = [...groupBy(spots, ({ dot }) => (hasRegions && dot.regions.length === 0 ? [] : [`${dot.regions}`])).values()].map(
    (members): Disc => {
      const area = sum(members.map((spot) => Math.max(room, 1.45 * areaOf(spot))));
      return { x: 0, y: 0, spots: members, radius: Math.sqrt(area / Math.PI) * (1 - 0.55 / members.length) };
    },
  );
  const discOf = new Map(discs.flatMap((disc) => disc.spots.map((spot) => [spot, disc] as const)));
  const linesOf = groupBy(lines, ({ from, to }) => [from, to]);
  const aspect = clamp((stage.width - margins.width) / (stage.height - margins.height), 0.6, 1.9);
  if (discs.length > 1) yield* placeDiscs(discs, discOf, lines, Math.sqrt(aspect));
  for (const disc of discs) yield* fillDisc(disc, discOf, linesOf, hasRegions ? 1 : aspect);
  if (loose.length > 0) yield* placeAround(loose, spots, discs, lines, aspect, room);
  stretch(spots, stage);
  yield* separate(spots);
  const regions = [...groupBy(spots, (spot) => spot.dot.regions)]
    .filter(([, members]) => members.length > 1)
    .sort((a, b) => b[1].length - a[1].length);
  const outlines = regions.map(([region, members]) => ({ region, corners: polygonHull(members.flatMap(rimOf)) ?? [] }));
  return { scene, spots, lines, outlines, bounds: frame(spots, stage) };
}
