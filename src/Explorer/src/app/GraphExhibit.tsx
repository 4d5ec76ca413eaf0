import { useEffect, useState } from "preact/hooks";
import { getSubgraph, route } from "../api/client";
import type { GraphInfo } from "../api/types";
import { graphScene, largestDrawnWhole } from "../drawing/scene";
import { useAddress } from "../state/address";
import { useCatalogue } from "../state/catalogue";
import { useLoad } from "../state/hooks";
import { Exhibit, LiveStage } from "../views/Exhibit";
import { VertexTable } from "../views/VertexTable";
import { fileNameOf } from "../words";

const partOfLargeGraph = 300;

/** What the names of a version's downloads start with. */
export const namesOf = ({ name, version }: GraphInfo) => [name, `v${version}`];

/** The graph itself, for as long as there is no result to show. */
export function GraphExhibit({ graph }: { graph: GraphInfo }) {
  const [{ name, version }, { vertices }] = [graph, useCatalogue()];
  const limit = graph.vertices <= largestDrawnWhole ? largestDrawnWhole : partOfLargeGraph;
  const vertex = useAddress().get("vertex");
  const [around, setAround] = useState(vertex);
  const scene = useLoad(
    async (signal) => {
      const start = around !== null && graph.vertices > limit ? await vertices({ vertices: [around] }, signal) : undefined;
      const piece = { version, limit, seeds: start?.rows.map((row) => row.name) };
      return graphScene(name, await getSubgraph(route`graphs/${name}/subgraph`, { body: piece }, signal));
    },
    [graph, around],
  );

  // Of a large graph only a part is drawn, which moves to a vertex that is looked up outside it.
  useEffect(() => {
    if (vertex !== null && scene.fresh?.dots.every((dot) => dot.key !== vertex)) setAround(vertex);
  }, [vertex, scene.fresh]);
  return (
    <Exhibit picture={<LiveStage scene={scene.fresh} busy={scene.busy} problem={scene.error} fileName={fileNameOf(...namesOf(graph))} />}>
      <h2>Vertices</h2>
      <VertexTable name="Vertices" id={`${graph.id} ${version}`} source={vertices} order={{ sort: "degree", descending: true }} />
    </Exhibit>
  );
}
