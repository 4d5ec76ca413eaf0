import { get, remove, route } from "../api/client";
import type { GraphInfo } from "../api/types";
import { locate, openSample, samples } from "../importing/samples";
import { freshLink } from "../state/address";
import { useAction, useLoad, useRevision } from "../state/hooks";
import { useRefusal } from "../state/key";
import { pageOf } from "../state/paging";
import { FileButton } from "../widgets/FileButton";
import { Problem, Refusal } from "../widgets/Notice";
import { RemoveButton } from "../widgets/RemoveButton";
import { type Column, Table } from "../widgets/Table";
import { moment, number } from "../words";

export const linkTo = ({ name, version }: GraphInfo) => freshLink({ graph: name, version });

export function RemoveGraph({ graph: { name }, text, onRemoved }: { graph: GraphInfo; text?: string; onRemoved: () => void }) {
  return (
    <RemoveButton
      need="write"
      text={text}
      what={`the graph ${name}`}
      consequence="All its versions go, and its runs can no longer be opened here."
      remove={() => remove(route`graphs/${name}`).then(onRemoved)}
    />
  );
}

function StoredGraphs({ graphs, onChange }: { graphs: GraphInfo[]; onChange: () => void }) {
  const figure = (title: string, sort: "vertices" | "edges" | "version"): Column<GraphInfo> => ({
    title,
    isNumber: true,
    order: { sort, descending: true },
    cell: (graph) => number(graph[sort]),
  });
  return (
    <section>
      <h2>On this server</h2>
      <Table
        name="Graphs"
        id="graphs"
        inputs={[graphs]}
        load={async (page) => pageOf(graphs, page, (graph) => graph[page.sort as "name" | "vertices" | "edges" | "version" | "created"])}
        order={{ sort: "name" }}
        keyOf={(graph) => graph.name}
        columns={() => [
          { title: "Graph", order: { sort: "name" }, cell: (graph) => <a href={linkTo(graph)}>{graph.name}</a> },
          figure("Vertices", "vertices"),
          figure("Edges", "edges"),
          figure("Version", "version"),
          { title: "Changed", order: { sort: "created", descending: true }, cell: (graph) => moment(graph.created) },
          { title: "Actions", cell: (graph) => <RemoveGraph graph={graph} onRemoved={onChange} /> },
        ]}
      />
    </section>
  );
}

export function Home({ onFile }: { onFile: (file: File) => void }) {
  const [revision, reload] = useRevision();
  const { value: graphs, error } = useLoad((signal) => get<GraphInfo[]>("graphs", {}, signal), [revision]);
  const [opening, refusal] = [useAction(), useRefusal("write")];
  return (
    <main class="sheet narrow">
      <h1>Find the communities in a graph</h1>
      <Problem text={opening.error ?? error} />
      <div class="drop">
        <strong>Drop a table or a graph file here</strong>
        <p class="muted">
          A table has a row for each link, such as a payment: CSV, Excel or Parquet. GraphML, GEXF, GML and the other usual formats work
          too, packed or not. You will see how it is read before anything is stored.
        </p>
        <FileButton text="Choose a file" isPrimary onFile={onFile} />
        <Refusal need="write" />
      </div>
      <section>
        <h2>Samples</h2>
        <div class="cards">
          {samples.map((sample) => (
            <button
              key={sample.title}
              type="button"
              class="card"
              disabled={!graphs || (Boolean(refusal) && !locate(sample, graphs).copy)}
              onClick={() => opening.busy || opening.run(async () => location.assign(linkTo(await openSample(sample, graphs ?? []))))}
            >
              <strong>{sample.title}</strong>
              <span class="muted">{sample.about}</span>
            </button>
          ))}
        </div>
      </section>
      {graphs?.[0] && <StoredGraphs graphs={graphs} onChange={reload} />}
    </main>
  );
}
