// A search's answer, in the explorer and in a plot file.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { mostNames, type VertexSource } from "../api/tables";
import type { SearchResult, Subgraph, VertexRow } from "../api/types";
import { searchScene } from "../drawing/scene";
import { type Catalogue, useCatalogue } from "../state/catalogue";
import { type Loaded, useLoad } from "../state/hooks";
import { pageOfVertices } from "../state/paging";
import { chain, fileNameOf, number } from "../words";
import { searchTable } from "./csv";
import { Exhibit, LiveStage } from "./Exhibit";
import { SearchReport } from "./SearchReport";
import { Standing } from "./VertexPanel";
import { VertexTable } from "./VertexTable";

function rowsOf({ evidence, members }: SearchResult): VertexRow[] {
  const bare = (name: string) => ({ name, degree: Number.NaN, weight: Number.NaN, attributes: {} });
  return evidence?.map(({ vertex, path, ...standing }) => ({ ...bare(vertex), path, standing })) ?? members.map(bare);
}

/** Only the answer knows the ranks, so ranked members are sorted here, once their attributes have been fetched. */
function membersOf(result: SearchResult, { vertices, attributes, isPlot }: Catalogue): VertexSource {
  const listed = result.members.slice(0, mostNames);
  if (!result.evidence && !isPlot) return (query, signal) => vertices({ ...query, vertices: listed }, signal);
  const fetched = new Map<string | undefined, Map<string, VertexRow>>();
  return async ({ where, ...page }, signal) => {
    if (!fetched.has(where) && (isPlot || attributes.length > 0)) {
      const { rows } = await vertices({ vertices: listed, where, limit: listed.length }, signal);
      fetched.set(where, new Map(rows.map((row) => [row.name, row])));
    }
    const known = fetched.get(where);
    const rows = rowsOf(result).filter(({ name }) => !where || known?.has(name));
    return pageOfVertices(
      rows.map((row) => ({ ...row, ...known?.get(row.name) })),
      page,
    );
  };
}

/** For a vertex's panel: whether it is in the answer, and why. */
export function Belonging({ name, result }: { name: string; result: SearchResult }) {
  const row = rowsOf(result).find((one) => one.name === name);
  const scales = [result, ...(result.details.alternatives ?? [])].filter(({ members }) => members.includes(name)).map(({ size }) => size);
  return (
    <section>
      <h3>{row ? "Why it is in this community" : "It is not in this community"}</h3>
      {row && <Standing row={row} size={result.size} />}
      {row && !row.standing && <p>The members have not been ranked.</p>}
      {row?.path && row.path.length > 1 && <p>Its strongest chain from a seed is {chain(row.path)}.</p>}
      {result.details.alternatives?.[0] && scales.length > 0 && (
        <p class="muted">
          Of the seeds' scales, it is in those with{" "}
          {scales
            .sort((a, b) => a - b)
            .map(number)
            .join(", ")}{" "}
          members.
        </p>
      )}
    </section>
  );
}

interface SearchViewProps {
  /** What the names of its downloads start with. */
  names: string[];
  search: Pick<Loaded<SearchResult>, "value" | "error" | "busy">;
  cut: (result: SearchResult, signal: AbortSignal) => Promise<Subgraph>;
  /** A way out of an error. */
  remedy?: ComponentChildren;
  /** Stands above the table of members. */
  children?: ComponentChildren;
}

export function SearchView({ names, search, cut, remedy, children }: SearchViewProps) {
  const [result, catalogue] = [search.value, useCatalogue()];
  const scene = useLoad((signal) => result && cut(result, signal).then((subgraph) => searchScene(result, subgraph)), [result]);
  const members = useMemo(() => result && membersOf(result, catalogue), [result, catalogue]);
  const subject = result ? fileNameOf(...names, result.seeds.join("+"), result.method, `${result.size}members`) : "";
  const stage = (
    <LiveStage
      scene={scene.fresh}
      busy={search.busy || scene.busy}
      problem={search.error ?? scene.error}
      remedy={remedy}
      fileName={subject}
      table={result && (async () => searchTable(result))}
    />
  );
  const isRanked = Boolean(result?.evidence);
  return (
    <>
      <div class="report" aria-busy={search.busy}>
        {result && <SearchReport result={result} />}
      </div>
      <Exhibit subject={subject} picture={stage}>
        {result && members && (
          <>
            <h2>{isRanked ? "Members, ranked" : "Members"}</h2>
            {children}
            {!isRanked && !catalogue.isPlot && result.size > mostNames && <p class="muted">These are the first {number(mostNames)}.</p>}
            <VertexTable name="Members" id={`${subject} ${isRanked}`} source={members} isRanked={isRanked} />
          </>
        )}
      </Exhibit>
    </>
  );
}
