import { useEffect, useRef, useState } from "preact/hooks";
import karate from "../../../../samples/karate.txt";
import novel from "../../../../samples/les-miserables.csv";
import { get, route, upload, type Values } from "../api/client";
import type { GraphInfo, Option, Queries } from "../api/types";
import { freshLink } from "../state/address";
import { useAction, useLoad } from "../state/hooks";
import { FileButton } from "../widgets/FileButton";
import { OptionFields } from "../widgets/MethodForm";
import { Problem } from "../widgets/Notice";
import { count, shorten, vertices } from "../words";

const samples = [
  { title: "Karate club", about: "34 members of a club that split in two (Zachary, 1977)", file: new File([karate], "karate.txt") },
  { title: "Les Misérables", about: "77 characters, linked by the chapters they share (Knuth, 1993)", file: new File([novel], "les-miserables.csv") },
];

const formatOption: keyof Queries["importGraph"] = "inputFormat";

const linkTo = ({ name, version }: GraphInfo) => freshLink({ graph: name, version });

/** A graph's name has only ASCII letters, digits, dots, dashes and underscores. */
function nameFor(file: File): string {
  const stem = (file.name.split(".")[0] ?? "").normalize("NFD").replace(/\p{M}/gu, "");
  return (
    stem
      .replace(/[^\w-]+/g, "-")
      .replace(/^[-_]+|-+$/g, "")
      .slice(0, 128) || "graph"
  );
}

interface ImportProps {
  file: File;
  graphs: GraphInfo[];
  values: Values;
  onEnd: () => void;
}

/** Starts at once if the name is free. Adding a version to a graph that others may use takes a click. */
function Import({ file, graphs, values, onEnd }: ImportProps) {
  const [name, setName] = useState(nameFor(file));
  const [sent, setSent] = useState(0);
  const [{ run, busy, error }, running] = [useAction(), useRef<AbortController>(undefined)];
  const existing = graphs.find((graph) => graph.name === name);
  const start = () =>
    run(async () => {
      running.current = new AbortController();
      const query = { ...values, fileName: file.name };
      const graph = await upload({ path: route`graphs/${name}`, file, query, onlyNew: !existing, signal: running.current.signal, onProgress: setSent });
      location.assign(linkTo(graph));
      onEnd();
    });
  useEffect(() => {
    if (!existing) start();
    return () => running.current?.abort();
  }, []);
  return (
    <form
      class="card"
      onSubmit={(event) => {
        event.preventDefault();
        start();
      }}
    >
      <h2>{shorten(file.name, 120)}</h2>
      <Problem text={error} />
      {existing && !busy && <p class="notice warn">The server has a graph called {name}. Choose another name, or make this file its next version.</p>}
      {busy && <p role="status">{sent < 1 ? "Uploading…" : "Reading…"}</p>}
      <div class="inline">
        {busy ? (
          <progress aria-label="Import" {...(sent < 1 && { value: sent })} key={sent < 1} />
        ) : (
          <>
            <input aria-label="Name of the graph" required value={name} onInput={(event) => setName(event.currentTarget.value)} />
            <button type="submit" class="primary">
              {existing ? "Add a version" : "Import"}
            </button>
          </>
        )}
        <button type="button" onClick={onEnd}>
          Cancel
        </button>
      </div>
    </form>
  );
}

export function Home({ file, onFile, isOver }: { file?: File; onFile: (file?: File) => void; isOver: boolean }) {
  const [values, setValues] = useState<Values>({});
  const graphs = useLoad((signal) => get<GraphInfo[]>("graphs", {}, signal), [file]);
  const options = useLoad((signal) => get<Option[]>("reading-options", {}, signal), []);
  const formats = options.value?.find((option) => option.name === formatOption)?.choices;
  const openSample = (sample: File) => {
    const stored = graphs.value?.find((graph) => graph.name === nameFor(sample));
    return stored ? location.assign(linkTo(stored)) : onFile(sample);
  };
  return (
    <main class="sheet narrow">
      <h1>Find the communities in a graph</h1>
      <Problem text={graphs.error} />
      {file && graphs.value && !graphs.busy ? (
        <Import file={file} graphs={graphs.value} values={values} onEnd={() => onFile(undefined)} />
      ) : (
        <div class={isOver ? "drop over" : "drop"}>
          <strong>Drop a graph file here</strong>
          <p class="muted">{formats ? `In one of the formats ${formats.join(", ")}, packed or not` : "In any common format, packed or not"}</p>
          <FileButton text="Choose a file" isPrimary onFile={onFile} />
        </div>
      )}
      <details>
        <summary>Reading options</summary>
        <OptionFields options={options.value?.filter((option) => option.name !== "fileName") ?? []} values={values} onChange={setValues} />
      </details>
      <section>
        <h2>Samples</h2>
        <div class="cards">
          {samples.map(({ title, about, file: sample }) => (
            <button key={title} type="button" class="card" disabled={!graphs.value} onClick={() => openSample(sample)}>
              <strong>{title}</strong>
              <span class="muted">{about}</span>
            </button>
          ))}
        </div>
      </section>
      {graphs.value?.[0] && (
        <section>
          <h2>On this server</h2>
          <div class="cards">
            {graphs.value.map((graph) => (
              <a key={graph.name} class="card" href={linkTo(graph)}>
                <strong>{graph.name}</strong>
                <span class="muted">
                  {vertices(graph.vertices)} · {count(graph.edges, "edge")} · version {graph.version}
                </span>
              </a>
            ))}
          </div>
        </section>
      )}
    </main>
  );
}
