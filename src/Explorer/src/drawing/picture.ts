import type { Dot, Scene } from "./scene";

export type Point = [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A dot with its place. The units are pixels, for a picture that fits its stage. */
export interface Spot {
  dot: Dot;
  x: number;
  y: number;
  radius: number;
  /** The label, shortened. */
  text: string;
  /** For each pixel of the font's size. */
  textWidth: number;
  mayHoldText: boolean;
  /** What it needs for itself and its label, if that stands under it. */
  halfWidth: number;
  below: number;
}

export interface Line {
  from: Spot;
  to: Spot;
  width: number;
}

export interface Picture {
  scene: Scene;
  spots: Spot[];
  lines: Line[];
  outlines: { region: number; corners: Point[] }[];
  bounds: Box;
}

/** How a picture lies on its stage. Dots grow more slowly than distances, so that zooming in makes room for labels. */
export interface View extends Size {
  left: number;
  top: number;
  scale: number;
  dotScale: number;
}

export const fontSize = 12;
export const smallestFont = 10;

/** How far a region reaches beyond its dots. */
export const regionMargin = 11;

export const project = (view: View, x: number, y: number): Point => [view.left + x * view.scale, view.top + y * view.scale];

export function boundsOf(points: Point[]): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

export function fit({ left, right, top, bottom }: Box, { width, height }: Size): View {
  const scale = Math.min(width / (right - left), height / (bottom - top));
  return { width, height, scale, dotScale: scale, left: (width - scale * (left + right)) / 2, top: (height - scale * (top + bottom)) / 2 };
}

/** The same layout with another scene, whose dots are the same but for their looks. */
export function redress(picture: Picture, scene: Scene): Picture {
  const spots = new Map(picture.spots.map((spot, place) => [spot, { ...spot, dot: scene.dots[place] ?? spot.dot }]));
  const lines = picture.lines.map(({ from, to, width }) => ({ from: spots.get(from) ?? from, to: spots.get(to) ?? to, width }));
  return { ...picture, scene, spots: [...spots.values()], lines };
}
