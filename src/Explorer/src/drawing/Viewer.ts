import Graph from "graphology";
import Sigma from "sigma";
import { mix, type Theme } from "./colours";
import { fillOf, strokeOf } from "./Layers";
import type { Picture, Spot, View } from "./picture";

/** What smoothing takes from a line's width. */
const feather = 0.8 / devicePixelRatio;

export interface ViewerEvents {
  onView(view: View): void;
  onPoint(spot: Spot | undefined): void;
  onPick(spot: Spot): void;
}

/** Draws a picture's dots and edges with sigma.js, which also pans, zooms and knows what is pointed at. Its y axis points up. */
export class Viewer {
  readonly #sigma: Sigma;
  #picture?: Picture;

  /** Throws in a browser without WebGL. */
  constructor(container: HTMLElement, events: ViewerEvents) {
    this.#sigma = new Sigma(new Graph(), container, {
      renderLabels: false,
      defaultDrawNodeHover: () => {},
      itemSizesReference: "positions",
      zoomToSizeRatioFunction: (ratio) => (ratio < 1 ? ratio ** 0.4 : ratio),
      minEdgeThickness: 0.5 + feather,
      stagePadding: 0,
      minCameraRatio: 0.02,
      maxCameraRatio: 3,
      enableCameraRotation: false,
      allowInvalidContainer: true,
      zIndex: true,
    });
    const spotOf = (node: string) => this.#picture?.spots[Number(node)];
    this.#sigma.on("afterRender", () => events.onView(this.#view()));
    this.#sigma.on("enterNode", ({ node }) => events.onPoint(spotOf(node)));
    this.#sigma.on("leaveNode", () => events.onPoint(undefined));
    this.#sigma.on("leaveStage", () => events.onPoint(undefined));
    this.#sigma.on("clickNode", ({ node }) => {
      const spot = spotOf(node);
      if (spot) events.onPick(spot);
    });
  }

  /** @param pointed With the dots that are near it, it stands out while the rest fade. */
  show(picture: Picture, theme: Theme, pointed?: Spot, near?: Set<Spot>): void {
    const graph = new Graph();
    const places = new Map(picture.spots.map((spot, place) => [spot, place]));
    const fade = (colour: string) => mix(colour, theme.paper, 0.25);
    for (const [spot, place] of places) {
      const fill = fillOf(spot.dot, theme);
      graph.addNode(place, {
        x: spot.x,
        y: -spot.y,
        size: spot.radius,
        color: (near?.has(spot) ?? true) ? fill : fade(fill),
        zIndex: Number(!spot.dot.isFilteredOut),
      });
    }
    for (const line of picture.lines) {
      const { colour, isInner } = strokeOf(line, picture, theme);
      const isPointed = line.from === pointed || line.to === pointed;
      const color = isPointed ? mix(theme.ink, theme.paper, 0.6) : pointed ? fade(colour) : colour;
      graph.addEdge(places.get(line.from), places.get(line.to), {
        size: line.width + feather,
        color,
        zIndex: isPointed ? 2 : Number(isInner),
      });
    }
    const isNewLayout = picture.bounds !== this.#picture?.bounds;
    this.#picture = picture;
    if (isNewLayout) {
      const { left, right, top, bottom } = picture.bounds;
      this.#sigma.setCustomBBox({ x: [left, right], y: [-bottom, -top] });
      this.fit();
    }
    this.#sigma.setGraph(graph);
  }

  zoom(factor: number): void {
    const camera = this.#sigma.getCamera();
    camera.setState({ ratio: camera.ratio / factor });
  }

  /** In shares of the stage. */
  pan(right: number, up: number): void {
    const camera = this.#sigma.getCamera();
    camera.setState({ x: camera.x + right * camera.ratio, y: camera.y + up * camera.ratio });
  }

  fit(): void {
    this.#sigma.getCamera().setState({ x: 0.5, y: 0.5, ratio: 1 });
  }

  resize(): void {
    this.#sigma.scheduleRefresh();
  }

  close(): void {
    this.#sigma.kill();
  }

  #view(): View {
    const [origin, far] = [this.#sigma.graphToViewport({ x: 0, y: 0 }), this.#sigma.graphToViewport({ x: 1000, y: 0 })];
    return {
      ...this.#sigma.getDimensions(),
      left: origin.x,
      top: origin.y,
      scale: (far.x - origin.x) / 1000,
      dotScale: this.#sigma.scaleSize(1),
    };
  }
}
