// A picture's legend: as a list under it in the page, and as shapes in a saved one.
import { colourOf, mix, type Theme } from "./colours";
import { fontSize, type Size } from "./picture";
import type { LegendEntry, Scene } from "./scene";
import { fontFamily, widthOf } from "./text";

const [margin, lineHeight, signWidth] = [14, 20, 17];

/** Around the origin. */
function Sign({ entry: { sign, fill }, theme }: { entry: LegendEntry; theme: Theme }) {
  if (sign === "ring") return <circle r={4.5} fill="none" stroke={theme.ink} stroke-width={1.3} />;
  if (sign === "mark") return <circle r={4.5} fill="none" stroke={theme.mark} stroke-width={2.5} />;
  return (
    <>
      <circle r={5} fill={fill ?? (sign === "shared" ? colourOf(0) : mix(theme.neutral, theme.paper, sign === "faint" ? 0.7 : 1))} />
      {sign === "shared" && <path d="M0,-5A5,5 0 0 1 0,5Z" fill={colourOf(1)} />}
    </>
  );
}

export function Legend({ entries, theme }: { entries: LegendEntry[]; theme: Theme }) {
  return (
    <ul class="legend" aria-label="Legend">
      {entries.map((entry) => (
        <li key={entry.text}>
          <svg viewBox="-6 -6 12 12" width={12} height={12} aria-hidden="true">
            <Sign entry={entry} theme={theme} />
          </svg>
          {entry.text}
        </li>
      ))}
    </ul>
  );
}

/** Under a picture of this size, with what the picture leaves out, on as many lines as it needs. */
export function drawLegend({ legend, partial }: Scene, picture: Size, theme: Theme) {
  const next = { x: margin, y: lineHeight };
  const place = (width: number) => {
    if (next.x > margin && next.x + width > picture.width) Object.assign(next, { x: margin, y: next.y + lineHeight });
    next.x += width;
    return `translate(${(next.x - width).toFixed(1)} ${next.y})`;
  };
  const entries = legend.map((entry) => (
    <g key={entry.text} transform={place(signWidth + widthOf(entry.text) * fontSize + margin)}>
      <g transform="translate(6 -4)">
        <Sign entry={entry} theme={theme} />
      </g>
      <text x={signWidth}>{entry.text}</text>
    </g>
  ));
  const clauses = (partial.match(/[^;,.]+(?:,\d[^;,.]*)*[;,.]?/g) ?? []).map((clause) => (
    <text key={clause} transform={place(widthOf(`${clause.trim()} `) * fontSize)}>
      {clause.trim()}
    </text>
  ));
  const height = next.y + margin;
  const drawing = (
    <g transform={`translate(0 ${picture.height})`} font-family={fontFamily} font-size={fontSize} fill={theme.ink}>
      <rect width={picture.width} height={height} fill={theme.paper} />
      {entries}
      {clauses}
    </g>
  );
  return { height, drawing };
}
