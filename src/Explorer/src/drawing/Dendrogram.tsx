import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Tree } from "../api/types";
import { useTheme } from "../state/hooks";
import { count, number, shorten } from "../words";
import { colourOf, mix, type Theme } from "./colours";
import type { Size } from "./picture";
import { type Downloads, SaveButtons } from "./save";
import { fontFamily, widthOf } from "./text";

interface Cluster {
  /** The number of the join that makes it, from 1; or 0 for a leaf. */
  step: number;
  row: number;
  community: number | null;
  parts: Cluster[];
}

/** The leaves, then a cluster for each join. */
function clustersOf({ leaves, joins, firstLevel }: Tree, level: number): Cluster[] {
  const clusters = leaves.map(({ community }): Cluster => ({ step: 0, row: 0, community, parts: [] }));
  for (const [i, { first, second }] of joins.entries()) {
    const parts = [first, second].flatMap((part) => clusters[part] ?? []).sort((a, b) => a.step - b.step);
    clusters.push({ step: i + 1, row: 0, community: firstLevel + i < level ? (parts[0]?.community ?? null) : null, parts });
  }
  let rows = 0;
  const place = (cluster: Cluster): number => {
    cluster.row = cluster.parts.length === 0 ? rows++ : cluster.parts.map(place).reduce((a, b) => a + b) / 2;
    return cluster.row;
  };
  const joined = new Set(clusters.flatMap((cluster) => cluster.parts));
  for (const root of clusters.filter((cluster) => !joined.has(cluster)).reverse()) place(root);
  return clusters;
}

interface Cut {
  tree: Tree;
  level: number;
  onCut?: (level: number) => void;
}

function Drawing({ tree, level, onCut, size, theme }: Cut & { size: Size; theme: Theme }) {
  const clusters = clustersOf(tree, level);
  const [pointed, setPointed] = useState<number>();
  const names = tree.leaves.map(
    (leaf) => shorten(leaf.name, size.width < 500 ? 12 : 26) + (leaf.size > 1 ? ` +${number(leaf.size - 1)}` : ""),
  );
  const [top, left] = [40, 30 + 11.5 * Math.max(0, ...names.map((name) => widthOf(name)))];
  const pitch = Math.max(13, Math.min(28, (size.height - top - 24) / names.length));
  const [height, stride] = [Math.max(size.height, top + pitch * names.length + 24), (size.width - left - 30) / (tree.joins.length + 0.5)];
  const [x, y] = [(step: number) => left + step * stride, (cluster: Cluster) => top + (cluster.row + 0.5) * pitch];
  const colour = ({ community }: Cluster) => (community === null ? mix(theme.ink, theme.paper, 0.4) : colourOf(community));
  const stepAt = (event: MouseEvent & { currentTarget: Element }) => {
    const step = Math.floor((event.clientX - event.currentTarget.getBoundingClientRect().left - left) / stride);
    return step >= 0 ? Math.min(step, tree.joins.length) : undefined;
  };
  const line = (step: number, text: string, colour: string) => (
    <g fill={colour}>
      <path d={`M${x(step + 0.5)},${top - 6}V${height - 16}`} stroke={colour} stroke-dasharray="4 4" />
      <text
        x={Math.min(x(step + 0.5), size.width - 50)}
        y={top - 12}
        text-anchor="middle"
        font-weight={600}
        stroke={theme.paper}
        stroke-width={8}
        paint-order="stroke"
      >
        {text} {number(tree.firstLevel + step)}
      </text>
    </g>
  );
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the slider of levels does the same by keyboard.
    <svg
      width={size.width}
      height={height}
      viewBox={`0 0 ${size.width} ${height}`}
      role="img"
      aria-label={`Dendrogram of ${count(tree.joins.length, "join")}`}
      font-family={fontFamily}
      font-size={11.5}
      cursor={onCut && "pointer"}
      onMouseMove={(event) => onCut && setPointed(stepAt(event))}
      onMouseLeave={() => setPointed(undefined)}
      onClick={(event) => {
        const step = stepAt(event);
        if (step !== undefined) onCut?.(tree.firstLevel + step);
      }}
    >
      <rect width={size.width} height={height} fill={theme.paper} />
      {clusters.map((cluster, i) => {
        const [first, second] = cluster.parts;
        return first && second ? (
          <path
            d={`M${x(first.step)},${y(first)}H${x(cluster.step)}V${y(second)}H${x(second.step)}`}
            fill="none"
            stroke={colour(cluster)}
            stroke-width={1.6}
          />
        ) : (
          <g transform={`translate(${left} ${y(cluster)})`}>
            <circle r={3.6} fill={colour(cluster)} />
            <text x={-9} y={4} text-anchor="end" fill={theme.ink}>
              {names[i]}
            </text>
          </g>
        );
      })}
      {level >= tree.firstLevel && line(level - tree.firstLevel, "level", theme.ink)}
      {pointed !== undefined && tree.firstLevel + pointed !== level && line(pointed, "cut at level", theme.mark)}
    </svg>
  );
}

/** The joins from left to right in their order, coloured up to the level that is shown. */
export function Dendrogram({ children, fileName, table, ...cut }: Cut & Downloads & { children: ComponentChildren }) {
  const [frame, theme] = [useRef<HTMLElement>(null), useTheme()];
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(
      ([entry]) => entry && setSize({ width: entry.target.clientWidth, height: entry.target.clientHeight }),
    );
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const { firstLevel, joins } = cut.tree;
  return (
    <section class="stage" aria-label="Picture" aria-busy={!size}>
      <div class="tools">
        <div class="lead">
          {children}
          {cut.onCut && <p class="muted">Click anywhere in the tree to cut it at that level.</p>}
        </div>
        <SaveButtons
          fileName={fileName}
          table={table}
          drawing={size && (() => <Drawing {...cut} onCut={undefined} size={size} theme={theme} />)}
        />
      </div>
      <div class="canvas">
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls. */}
        <section ref={frame} class="layer scrolling" tabIndex={0} aria-label="Dendrogram">
          {size && <Drawing {...cut} size={size} theme={theme} />}
        </section>
      </div>
      <div class="footnotes">
        <p class="partial" role="status">
          {firstLevel > 0 && `Showing only the last ${number(joins.length)} of ${count(firstLevel + joins.length, "join")}.`}
        </p>
      </div>
    </section>
  );
}
