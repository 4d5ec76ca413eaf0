// The layers of a picture, as SVG. On the screen sigma.js draws the lowest.
// A saved picture, or a browser without WebGL, has all three from here.
import { brief, shorten } from "../words";
import { colourOf, inkOn, mix, type Theme } from "./colours";
import { placeLabels } from "./labels";
import { drawLegend } from "./legend";
import { fontSize, type Line, type Picture, project, regionMargin, type Spot, type View } from "./picture";
import type { Dot } from "./scene";
import { fontFamily } from "./text";

export interface LayerProps {
  picture: Picture;
  view: View;
  theme: Theme;
  /** The dot that is pointed at, with its neighbours. */
  near?: Set<Spot>;
}

export function fillOf(dot: Dot, theme: Theme, group = dot.colours[0]): string {
  if (dot.isFilteredOut) return mix(theme.neutral, theme.paper, 0.25);
  const colour = dot.fill ?? (group === undefined ? undefined : colourOf(group));
  return dot.faint ? mix(colour ?? theme.neutral, theme.paper, colour ? 0.45 : 0.7) : (colour ?? theme.neutral);
}

/** Edges within a group take its colour and lie on top. The more edges there are, the paler they get. */
export function strokeOf({ from, to }: Line, picture: Picture, theme: Theme): { colour: string; isInner: boolean } {
  const group = from.dot.faint || to.dot.faint ? undefined : from.dot.colours.find((colour) => to.dot.colours.includes(colour));
  const strength = Math.min(0.55, 3.2 / picture.lines.length ** 0.32);
  if (from.dot.isFilteredOut || to.dot.isFilteredOut) return { colour: mix(theme.neutral, theme.paper, 0.3 * strength), isInner: false };
  return {
    colour:
      group === undefined
        ? mix(theme.neutral, theme.paper, (from.dot.faint || to.dot.faint ? 0.8 : 1.1) * strength)
        : mix(colourOf(group), theme.paper, strength + 0.03),
    isInner: group !== undefined,
  };
}

const regionColour = (picture: Picture, theme: Theme, region: number) => (picture.scene.hasGreyRegions ? theme.neutral : colourOf(region));

const at = (view: View, x: number, y: number) => project(view, x, y).map((value) => Math.round(value * 10) / 10);

export function Regions({ picture, view, theme }: LayerProps) {
  return (
    <g stroke-width={2 * regionMargin * view.dotScale} stroke-linejoin="round" pointer-events="none">
      {picture.outlines.map(({ region, corners }) => (
        <path
          key={region}
          d={`M${corners.map(([x, y]) => at(view, x, y)).join("L")}Z`}
          fill={regionColour(picture, theme, region)}
          stroke={regionColour(picture, theme, region)}
          opacity={0.13}
        />
      ))}
    </g>
  );
}

function Network({ picture, view, theme, onPick }: LayerProps & { onPick?: (dot: Dot) => void }) {
  const lines = picture.lines
    .map((line) => ({ ...line, ...strokeOf(line, picture, theme) }))
    .sort((a, b) => Number(a.isInner) - Number(b.isInner));
  return (
    <g>
      {lines.map(({ from, to, width, colour }) => (
        <path
          d={`M${at(view, from.x, from.y)}L${at(view, to.x, to.y)}`}
          stroke={colour}
          stroke-width={(width * view.dotScale).toFixed(2)}
        />
      ))}
      {picture.spots.map(({ dot, x, y, radius }) => (
        // biome-ignore lint/a11y/noStaticElementInteractions: the lists beside the picture do the same by keyboard.
        <circle
          transform={`translate(${at(view, x, y)})`}
          r={(radius * view.dotScale).toFixed(1)}
          fill={fillOf(dot, theme)}
          onClick={() => onPick?.(dot)}
        />
      ))}
    </g>
  );
}

function Slices({ dot, radius, theme }: { dot: Dot; radius: number; theme: Theme }) {
  const groups = dot.colours.slice(0, 8);
  const rim = (i: number) =>
    [Math.sin, (angle: number) => -Math.cos(angle)].map((wave) => (radius * wave((2 * Math.PI * i) / groups.length)).toFixed(1));
  return groups.map((group, i) => (
    <path key={group} d={`M0,0L${rim(i)}A${radius},${radius} 0 0 1 ${rim(i + 1)}Z`} fill={fillOf(dot, theme, group)} />
  ));
}

/** Rings, the slices of dots that are in several groups, labels and captions. */
export function Marks({ picture, view, theme, near }: LayerProps) {
  const { labels, captions } = placeLabels(picture, view, near);
  const named = new Set(labels.filter((label) => label.isInside).map((label) => label.spot));
  const hasSize = (spot: Spot) =>
    picture.scene.kind === "map" && (near?.has(spot) ?? true) && spot.radius * view.dotScale >= (named.has(spot) ? 22 : 15);
  const marked = picture.spots.filter(
    (spot) =>
      (spot.dot.isMarked || (!spot.dot.isFilteredOut && (spot.dot.ringed || spot.dot.colours.length > 1))) && (near?.has(spot) ?? true),
  );
  return (
    <g font-family={fontFamily} text-anchor="middle" font-weight={500} stroke-linejoin="round" pointer-events="none">
      {marked.map(({ dot, x, y, radius }) => (
        <g key={dot.key} class={dot.colours.length > 1 ? "shared" : undefined} transform={`translate(${at(view, x, y)})`}>
          {dot.colours.length > 1 && <Slices dot={dot} radius={radius * view.dotScale + 0.4} theme={theme} />}
          {dot.ringed && <circle r={radius * view.dotScale + 2.2} fill="none" stroke={theme.ink} stroke-width={1.3} />}
          {dot.isMarked && <circle class="mark" r={radius * view.dotScale + 6} fill="none" stroke={theme.mark} stroke-width={3.5} />}
        </g>
      ))}
      {picture.spots.filter(hasSize).map((spot) => (
        <text
          key={spot.dot.key}
          transform={`translate(${at(view, spot.x, spot.y)})`}
          y={named.has(spot) ? 15 : 4}
          font-size={10.5}
          font-weight={400}
          fill={inkOn(fillOf(spot.dot, theme))}
        >
          {brief(spot.dot.weight)}
        </text>
      ))}
      {labels.map(({ spot, spot: { dot, text }, x, y, size, isInside }) => (
        <text
          key={dot.key}
          x={x.toFixed(1)}
          y={(y + 0.36 * size - (isInside && hasSize(spot) ? 4 : 0)).toFixed(1)}
          font-size={size.toFixed(1)}
          font-weight={dot.ringed || dot.isMarked ? 600 : undefined}
          fill={isInside ? inkOn(fillOf(dot, theme)) : dot.faint ? mix(theme.ink, theme.paper, 0.68) : theme.ink}
          {...(!isInside && { stroke: theme.paper, "stroke-width": 3, "stroke-opacity": 0.8, "paint-order": "stroke" })}
        >
          {text}
        </text>
      ))}
      {captions.map(({ region, text, left, right, top, bottom }) => (
        <g key={region} class="caption">
          <rect
            x={left}
            y={top}
            width={right - left}
            height={bottom - top}
            rx={(bottom - top) / 2}
            fill={regionColour(picture, theme, region)}
          />
          <text
            x={(left + right) / 2}
            y={bottom - 6.3}
            font-size={fontSize}
            font-weight={600}
            fill={inkOn(regionColour(picture, theme, region))}
          >
            {text}
          </text>
        </g>
      ))}
    </g>
  );
}

/** The whole picture. @param isSaved It then stands on its own, with its legend. */
export function Sheet({ isSaved, ...props }: LayerProps & { onPick?: (dot: Dot) => void; isSaved?: boolean }) {
  const { view, theme, picture } = props;
  const legend = isSaved ? drawLegend(picture.scene, view, theme) : undefined;
  const height = view.height + (legend?.height ?? 0);
  return (
    <svg
      width={view.width}
      height={height}
      viewBox={`0 0 ${view.width} ${height}`}
      role="img"
      aria-label={shorten(picture.scene.title, 200)}
    >
      <rect width={view.width} height={height} fill={theme.paper} />
      <Network {...props} />
      <Regions {...props} />
      <Marks {...props} />
      {legend?.drawing}
    </svg>
  );
}
