import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { VertexSource } from "../api/tables";
import type { SearchResult } from "../api/types";
import { go, link, useAddress, wholeNumber } from "../state/address";
import { CatalogueContext } from "../state/catalogue";
import { type Result, ResultView } from "../views/ResultView";
import { Belonging, SearchView } from "../views/SearchView";
import { VertexPanel } from "../views/VertexPanel";
import { Chart } from "../widgets/Chart";
import { Choices } from "../widgets/Choices";
import { Figures } from "../widgets/Figures";
import { Logo } from "../widgets/Logo";
import { VertexFinder } from "../widgets/VertexFinder";
import { count, number, shorten } from "../words";
import type { ChartsPlot, JobPlot, PlotData, SearchesPlot } from "./data";
import { embedded, embeddedCommunities, embeddedVertices } from "./embedded";

function Charts({ figures, charts }: ChartsPlot) {
  return (
    <main class="sheet">
      <Figures figures={figures} />
      <div class="charts">
        {charts.map((chart) => (
          <Chart key={chart.title} chart={chart} width={520} height={360} />
        ))}
      </div>
    </main>
  );
}

function Workspace({
  vertices,
  controls,
  children,
}: {
  vertices: VertexSource;
  controls?: ComponentChildren;
  children: ComponentChildren;
}) {
  const catalogue = useMemo(() => ({ vertices, attributes: [], weighted: false, isPlot: true }), [vertices]);
  return (
    <CatalogueContext value={catalogue}>
      <main class="workspace">
        <div class="controls">
          <VertexFinder title="Find a vertex" onChoose={(vertex) => go({ vertex })} />
          {controls}
        </div>
        {children}
      </main>
    </CatalogueContext>
  );
}

/** The answer, then its alternatives, of which less is known. */
function scalesOf(result: SearchResult): SearchResult[] {
  const unknown = { density: null, internalEdges: Number.NaN, name: null, central: null, evidence: null };
  return [result, ...(result.details.alternatives ?? []).map((other) => ({ ...result, ...unknown, ...other }))];
}

function Searches({ title, total, searches }: SearchesPlot & { title: string }) {
  const address = useAddress();
  const place = Math.min(wholeNumber(address, "search") ?? 0, searches.length - 1);
  const search = searches[place];
  const scales = useMemo(() => (search ? scalesOf(search.result) : []), [search]);
  const vertices = useMemo(() => embeddedVertices(searches.flatMap(({ subgraphs }) => subgraphs)), [searches]);
  const shown = scales[wholeNumber(address, "scale") ?? 0] ?? scales[0];
  const choices = scales
    .map((one, i) => ({
      size: one.size,
      text: number(one.size) + (i === 0 ? " (best)" : ""),
      href: link({ scale: i || null }),
      isCurrent: one === shown,
    }))
    .sort((a, b) => a.size - b.size);
  const controls = (
    <>
      {searches.length > 1 && (
        <label class="field">
          Seeds
          <select value={place} onChange={(event) => go({ search: event.currentTarget.value, scale: null })}>
            {searches.map(({ result }, i) => (
              <option value={i}>{shorten(result.seeds.join(", "), 60)}</option>
            ))}
          </select>
        </label>
      )}
      {total === 0 && <p class="notice warn">No search gave a result.</p>}
      {total > searches.length && (
        <p class="notice">
          These are the first {number(searches.length)} of {count(total, "search", "searches")}.
        </p>
      )}
      {choices.length > 1 && (
        <section>
          <h2 class="minor">Scales from tight to broad, in members</h2>
          <Choices name="Scales" choices={choices} />
        </section>
      )}
    </>
  );
  return (
    <Workspace vertices={vertices} controls={controls}>
      <SearchView
        names={[title]}
        search={{ value: shown, busy: false }}
        cut={(scale) => embedded(search?.subgraphs[scales.indexOf(scale)])}
      />
      <VertexPanel>{(name) => shown && <Belonging name={name} result={shown} />}</VertexPanel>
    </Workspace>
  );
}

function Job({ title, map, whole, opened }: JobPlot & { title: string }) {
  const result = useMemo(
    (): Result => ({
      map,
      cut: (community) => embedded(community === undefined ? whole : opened[community]),
      vertices: embeddedVertices(whole ? [whole] : Object.values(opened), map),
      communities: embeddedCommunities(map),
      names: [title],
    }),
    [map],
  );
  const controls = !whole && <p class="muted">This file holds only the largest communities, and the core of each. The explorer has all.</p>;
  return (
    <Workspace vertices={result.vertices} controls={controls}>
      <ResultView result={result} />
    </Workspace>
  );
}

export function Plot({ data }: { data: PlotData }) {
  return (
    <>
      <header class="bar">
        <span class="brand">
          <Logo />
        </span>
        <h1>{data.title}</h1>
      </header>
      {data.kind === "charts" && <Charts {...data} />}
      {data.kind === "searches" && <Searches {...data} />}
      {data.kind === "job" && <Job {...data} />}
    </>
  );
}
