import { colourOf } from "../drawing/colours";
import type { Point } from "../drawing/picture";
import { brief } from "../words";

export interface ChartData {
  title: string;
  x: string;
  y: string;
  logarithmic: boolean;
  series: { name: string; style: "line" | "dashed" | "dots"; points: Point[] }[];
}

interface Axis {
  ticks: number[];
  place: (value: number) => number;
}

function linearAxis(values: number[], from: number, to: number): Axis {
  const low = values.reduce((a, b) => Math.min(a, b), 0);
  const high = values.reduce((a, b) => Math.max(a, b), 0) || (low < 0 ? 0 : 1);
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const round = power * ([1, 2, 5].find((times) => (high - low) / (power * times) <= 5) ?? 10);
  const step = values.every(Number.isInteger) ? Math.max(1, round) : round;
  const [first, last] = [Math.ceil(low / step), Math.floor((high + 0.04 * (high - low)) / step)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step || 0),
    place: (value) => from + ((value - low) / (1.04 * (high - low))) * (to - from),
  };
}

function logarithmicAxis(values: number[], from: number, to: number): Axis {
  const first = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b), values[0] ?? 1)));
  const last = Math.max(first + 1, Math.log10(1.2 * values.reduce((a, b) => Math.max(a, b), 0)));
  const powers = Array.from({ length: Math.floor(last) - first + 1 }, (_, i) => 10 ** (first + i));
  return {
    ticks: powers.flatMap((power) => (last - first < 2.2 ? [power, 2 * power, 5 * power] : [power])).filter((tick) => tick <= 10 ** last),
    place: (value) => from + ((Math.log10(value) - first) / (last - first)) * (to - from),
  };
}

export function Chart({ chart, width = 320, height = 190, mark }: { chart: ChartData; width?: number; height?: number; mark?: Point }) {
  const [left, right, top, bottom] = [50, width - 14, 10, height - 38];
  const series = chart.series.map((one) => ({ ...one, points: one.points.filter(([x, y]) => !chart.logarithmic || (x > 0 && y > 0)) }));
  const values = (side: 0 | 1) => series.flatMap((one) => one.points.map((point) => point[side]));
  const axis = chart.logarithmic ? logarithmicAxis : linearAxis;
  const [across, up] = [axis(values(0), left, right), axis(values(1), bottom, top)];
  const at = ([x, y]: Point) => `${across.place(x).toFixed(1)} ${up.place(y).toFixed(1)}`;
  return (
    <figure class="chart">
      <figcaption>{chart.title}</figcaption>
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={`${chart.title}: ${chart.y} by ${chart.x}`}>
        {up.ticks.map((tick) => (
          <g key={tick} transform={`translate(0 ${up.place(tick)})`}>
            <line x1={left} x2={right} />
            <text x={left - 7} y={4} text-anchor="end">
              {brief(tick)}
            </text>
          </g>
        ))}
        {across.ticks.map((tick) => (
          <g key={tick} transform={`translate(${across.place(tick)} 0)`}>
            <line y1={top} y2={bottom} />
            <text y={bottom + 16} text-anchor="middle">
              {brief(tick)}
            </text>
          </g>
        ))}
        <text x={(left + right) / 2} y={height - 4} text-anchor="middle">
          {chart.x}
        </text>
        <text transform={`translate(10 ${(top + bottom) / 2}) rotate(-90)`} text-anchor="middle">
          {chart.y}
        </text>
        {series.map((one, i) => (
          <path
            key={one.name}
            class={one.style}
            stroke={colourOf(i)}
            d={one.points.map((point, n) => (one.style === "dots" ? `M${at(point)}h0` : `${n === 0 ? "M" : "L"}${at(point)}`)).join("")}
          />
        ))}
        {mark && <circle class="mark" cx={across.place(mark[0])} cy={up.place(mark[1])} r={5} />}
      </svg>
      {series.length > 1 && (
        <ul class="legend">
          {series.map((one, i) => (
            <li key={one.name}>
              <span class="swatch" style={{ background: colourOf(i) }} /> {one.name}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}
