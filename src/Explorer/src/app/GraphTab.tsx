import { get, route, upload } from "../api/client";
import type { DegreeCount, GraphInfo } from "../api/types";
import type { Point } from "../drawing/picture";
import { go } from "../state/address";
import { useAction, useLoad } from "../state/hooks";
import { Chart } from "../widgets/Chart";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { FileButton } from "../widgets/FileButton";
import { Notes, Problem } from "../widgets/Notice";
import { VertexFinder } from "../widgets/VertexFinder";
import { number } from "../words";
import { GraphStage, searchLink } from "./GraphStage";

function Attributes({ graph }: { graph: GraphInfo }) {
  const { run, busy, error } = useAction();
  const add = (file: File) =>
    run(async () => go({ version: (await upload({ path: route`graphs/${graph.name}/attributes`, file, query: { fileName: file.name } })).version }));
  return (
    <section>
      <h3>Attributes</h3>
      <Details pairs={graph.attributes.map(({ name, type }): Figure => [name, type])} />
      <p class="muted">A table with a row for each vertex gives communities their names. It makes a new version of the latest.</p>
      <Problem text={error} />
      {busy ? <progress aria-label="Reading the attributes" /> : <FileButton text="Add attributes" onFile={add} />}
    </section>
  );
}

export function GraphTab({ graph }: { graph: GraphInfo }) {
  const { name, version, degrees } = graph;
  const counts = useLoad((signal) => get<DegreeCount[]>(route`graphs/${name}/degrees`, { version }, signal), [graph]);
  const points = counts.value?.map(({ degree, vertices }): Point => [degree, vertices]);
  const figures: Figure[] = [
    ["Vertices", number(graph.vertices)],
    ["Edges", number(graph.edges)],
    ["Mean degree", number(degrees.mean)],
  ];
  return (
    <>
      <div class="controls">
        <VertexFinder graph={graph} title="Find a vertex" onChoose={(vertex) => location.assign(searchLink(vertex))} />
      </div>
      <GraphStage graph={graph} />
      <div class="report">
        <h2>The graph</h2>
        <Figures figures={figures} />
        <Notes notes={graph.notes} />
        <Problem text={counts.error} />
        {points && (
          <Chart
            chart={{ title: "Degree distribution", x: "degree", y: "vertices", logarithmic: degrees.max > 40, series: [{ name, style: "dots", points }] }}
          />
        )}
        <Details fields={{ weighted: graph.weighted, medianDegree: degrees.median, highestDegree: degrees.max, verticesWithoutEdges: degrees.isolated }} />
        <Attributes graph={graph} />
      </div>
    </>
  );
}
