import type { ComponentChildren } from "preact";
import { get, route } from "../api/client";
import type { DegreeCount, GraphInfo } from "../api/types";
import type { Point } from "../drawing/picture";
import type { Offer, Purpose } from "../importing/purposes";
import { go } from "../state/address";
import { useLoad } from "../state/hooks";
import { Chart } from "../widgets/Chart";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { FileButton } from "../widgets/FileButton";
import { Notes, Problem, Refusal } from "../widgets/Notice";
import { VertexFinder } from "../widgets/VertexFinder";
import { number, shorten } from "../words";
import { GraphExhibit } from "./GraphExhibit";
import { GraphVertex } from "./GraphVertex";

export interface Files {
  onOffer: (offer: Offer) => void;
  /** The file that this graph was just made of. */
  last?: Offer;
}

function Data({ graph, files: { onOffer, last } }: { graph: GraphInfo; files: Files }) {
  const button = (text: string, purpose: Purpose) => (
    <FileButton text={text} onFile={(file) => onOffer({ file, graph: graph.name, purpose })} />
  );
  const reading = Object.entries(graph.reading ?? {}).filter(([, value]) => value !== null && value !== false);
  return (
    <>
      <section>
        <h3>Attributes</h3>
        <Details pairs={graph.attributes.map(({ name, type }): Figure => [name, type])} />
        {graph.attributes.length === 0 && (
          <p class="muted">Add a table with a row for each vertex, to see who they are and to filter by that.</p>
        )}
        <div class="actions">{button("Add attributes", "attributes")}</div>
      </section>
      <section>
        <h3>How it was read</h3>
        <Details fields={Object.fromEntries(reading)} />
        <div class="actions">
          {last && (
            <button type="button" onClick={() => onOffer({ ...last })}>
              Read {shorten(last.file.name, 24)} differently
            </button>
          )}
          {button("Append rows", "append")}
          {button("New version", "version")}
        </div>
        <Refusal need="write" />
        <Notes notes={graph.notes} />
      </section>
    </>
  );
}

export function GraphTab({ graph, files, children }: { graph: GraphInfo; files: Files; children: ComponentChildren }) {
  const { name, version, degrees } = graph;
  const counts = useLoad((signal) => get<DegreeCount[]>(route`graphs/${name}/degrees`, { version }, signal), [graph]);
  const points = counts.fresh?.map(({ degree, vertices }): Point => [degree, vertices]) ?? [];
  const figures: Figure[] = [
    ["Vertices", number(graph.vertices)],
    ["Edges", number(graph.edges)],
    ["Mean degree", number(degrees.mean)],
  ];
  return (
    <>
      <div class="controls">
        <VertexFinder title="Find a vertex" onChoose={(vertex) => go({ vertex })} />
        <p class="muted">Choose a vertex here, in the picture or in the table, to see who it is and who belongs with it.</p>
      </div>
      <div class="report">
        <h2>The graph</h2>
        <Figures figures={figures} />
        <Data graph={graph} files={files} />
        <Problem text={counts.error} />
        {counts.fresh && (
          <Chart
            chart={{
              title: "Degree distribution",
              x: "degree",
              y: "vertices",
              logarithmic: degrees.max > 40,
              series: [{ name, style: "dots", points }],
            }}
          />
        )}
        <Details
          fields={{
            weighted: graph.weighted,
            medianDegree: degrees.median,
            highestDegree: degrees.max,
            verticesWithoutEdges: degrees.isolated,
          }}
        />
        {children}
      </div>
      <GraphExhibit graph={graph} />
      <GraphVertex graph={graph} />
    </>
  );
}
