import { useEffect, useRef, useState } from "preact/hooks";
import { get, route, upload, type Values } from "../api/client";
import type { GraphInfo, Option } from "../api/types";
import { useAction, useLoad } from "../state/hooks";
import { OptionFields } from "../widgets/MethodForm";
import { Notes, Problem } from "../widgets/Notice";
import { FirstEdges, FirstRows, RoleFields, withTimeColumn } from "./Columns";
import { peek, read } from "./preview";
import { columnOptions, fixedForAppends, lossesOf, type Purpose, purposes, startingValues } from "./purposes";

const prominent = ["where", "window", "keepAttributes", "keyColumn"];

const without = (values: Values, names: string[]) => Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)));

async function previewFor(purpose: Purpose, file: File, values: Values, signal: AbortSignal): ReturnType<typeof read> {
  if (purpose === "attributes") return { cells: await peek(file, { header: "true", ...values }, signal) };
  const outcome = await read(file, values, signal);

  // An append takes rows without a header in the order of the import's columns, which a preview does not know.
  const lacksHeader = purpose === "append" && outcome.cells?.columns[0]?.name === null;
  return lacksHeader && outcome.error ? { cells: outcome.cells } : outcome;
}

interface ImportFormProps {
  file: File;
  purpose: Purpose;
  /** That of the graph to make or change. Undefined while it is not one that can be used. */
  name?: string;
  /** Its latest version. */
  graph?: GraphInfo;
  onStored: (graph: GraphInfo) => void;
  onCancel: () => void;
}

export function ImportForm({ file, purpose, name, graph, onStored, onCancel }: ImportFormProps) {
  const start = startingValues(purpose, graph);
  const [values, setValues] = useState(start);
  const [sent, setSent] = useState(0);
  const { run, busy, error, forget } = useAction();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const declared = useLoad((signal) => get<Option[]>(purpose === "attributes" ? "attribute-options" : "reading-options", {}, signal), []);
  const previewed = useLoad((signal) => previewFor(purpose, file, values, signal), [JSON.stringify(values)]);
  const { found, cells, error: refusal } = previewed.value ?? {};
  const change = (changed: Values) => {
    forget();
    setValues(withTimeColumn(purpose === "append" ? { ...start, ...changed } : changed, cells));
  };
  const store = async (target: string) => {
    running.current = new AbortController();

    // The server knows how the graph was read, and an append names only what it does differently.
    const given =
      purpose === "append"
        ? without(
            values,
            Object.keys(start).filter((option) => start[option] === values[option]),
          )
        : values;
    const suffix = purpose === "append" || purpose === "attributes" ? `/${purpose}` : "";
    const request = {
      path: route`graphs/${target}` + suffix,
      file,
      query: { ...given, fileName: file.name },
      onlyNew: purpose === "graph",
    };
    onStored(
      await upload({ ...request, method: purpose === "append" ? "POST" : "PUT", signal: running.current.signal, onProgress: setSent }),
    );
  };

  const hasRoleFields = cells !== undefined && purpose !== "attributes";
  const hidden = [
    "fileName",
    ...(hasRoleFields ? columnOptions : []),
    ...(purpose === "append" ? fixedForAppends : []),
    ...(purpose === "version" && graph?.attributes[0] ? [] : ["keepAttributes"]),
  ];
  const isProminent = (option: Option) => prominent.includes(option.name) && cells !== undefined;
  const options = declared.value?.filter((option) => !hidden.includes(option.name)) ?? [];
  const fields = (wanted: boolean) => (
    <OptionFields options={options.filter((one) => isProminent(one) === wanted)} values={values} onChange={change} />
  );
  const columns = cells && { cells, hasRoles: found !== undefined, values, onChange: change };
  return (
    <>
      {graph && <Notes tone="warn" notes={lossesOf(purpose, graph, values, found ?? cells)} />}
      <section aria-label="Preview" aria-busy={previewed.busy}>
        <h2>
          {cells ? "The first rows" : found ? `The first edges, read as ${found.format}` : previewed.busy ? "Reading…" : "No preview"}
        </h2>
        {columns && <FirstRows {...columns} showsRoles={hasRoleFields} />}
        {columns && hasRoleFields && <RoleFields {...columns} />}
        {found && !cells && <FirstEdges found={found} />}
      </section>
      <div class="options">{fields(true)}</div>
      <details>
        <summary>More options</summary>
        <div class="options">{fields(false)}</div>
      </details>
      {found && (found.notes.length > 0 || found.isOfHead) && (
        <section>
          <h2>How it would be read</h2>
          {(!found.complete || found.isOfHead) && (
            <p class="muted">The preview has read only the start of the file, and counts only that.</p>
          )}
          <Notes notes={found.notes} />
        </section>
      )}
      <div class="decision">
        <Problem text={error ?? refusal ?? declared.error} />
        <div class="actions">
          <button
            type="button"
            class="primary"
            aria-disabled={busy || name === undefined}
            onClick={() => busy || name === undefined || run(() => store(name))}
          >
            {purposes[purpose].action}
          </button>
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
          {busy && <progress aria-label="Import" {...(sent < 1 && { value: sent })} key={sent < 1} />}
          <span class="muted" role="status">
            {busy ? (sent < 1 ? "Uploading…" : "Reading…") : "Nothing has been stored yet."}
          </span>
        </div>
      </div>
    </>
  );
}
