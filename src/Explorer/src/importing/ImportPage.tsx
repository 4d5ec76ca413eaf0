import { useContext, useId, useState } from "preact/hooks";
import { get } from "../api/client";
import type { GraphInfo } from "../api/types";
import { useLoad } from "../state/hooks";
import { KeyContext, useRefusal } from "../state/key";
import { Problem } from "../widgets/Notice";
import { shorten } from "../words";
import { ImportForm } from "./ImportForm";
import { isValidName, nameFor, nameRule } from "./names";
import { guessPurpose, type Offer, type Purpose, purposes } from "./purposes";

interface ImportProps {
  offer: Offer;
  onStored: (graph: GraphInfo, purpose: Purpose) => void;
  onCancel: () => void;
}

function Choice({ offer, graphs, first, onStored, onCancel }: ImportProps & { graphs: GraphInfo[]; first: Purpose }) {
  const [id, key] = [useId(), useContext(KeyContext)];
  const [purpose, setPurpose] = useState(first);
  const [name, setName] = useState(nameFor(offer.file));
  const find = (wanted?: string) => graphs.find((graph) => graph.name === wanted);
  const stored = find(offer.graph) ?? find(nameFor(offer.file));
  const fault = !isValidName(name) ? nameRule : find(name) && `The server has a graph called ${name} already. Choose another name.`;
  const graph = purpose === "graph" ? undefined : stored;
  return (
    <>
      {stored && (
        <fieldset>
          <legend>{offer.graph ? "This file is" : `The server has a graph called ${stored.name}. This file is`}</legend>
          {(Object.keys(purposes) as Purpose[]).map((one) => (
            <label key={one}>
              <input type="radio" name={id} checked={one === purpose} onChange={() => setPurpose(one)} />{" "}
              {purposes[one].choice(stored.name)}
            </label>
          ))}
        </fieldset>
      )}
      {!graph && (
        <div class="options">
          <div class="field">
            <label for={id}>Graph's name</label>
            <input
              id={id}
              aria-invalid={Boolean(fault)}
              aria-describedby={`${id}-help`}
              value={name}
              onInput={(event) => setName(event.currentTarget.value)}
            />
            <p id={`${id}-help`} class={fault ? "notice warn" : "muted"} role="status">
              {fault || (key.graphs.includes("*") ? "" : `This key may use these names: ${key.graphs.join(", ")}`)}
            </p>
          </div>
        </div>
      )}
      <ImportForm
        key={purpose}
        file={offer.file}
        purpose={purpose}
        name={graph?.name ?? (fault ? undefined : name)}
        graph={graph}
        onStored={(made) => onStored(made, purpose)}
        onCancel={onCancel}
      />
    </>
  );
}

/** Shows how a file would be read and what it would change, before anything is stored. */
export function ImportPage(props: ImportProps) {
  const { offer, onCancel } = props;
  const refusal = useRefusal("write");
  const { fresh, error, busy } = useLoad(
    async (signal) => {
      if (refusal) throw new Error(refusal);
      const graphs = await get<GraphInfo[]>("graphs", {}, signal);
      const graph = graphs.find(({ name }) => name === (offer.graph ?? nameFor(offer.file)));
      return { graphs, first: graph ? await guessPurpose(offer, graph, signal) : "graph" };
    },
    [offer],
  );
  return (
    <main class="sheet import">
      <h1>{shorten(offer.file.name, 120)}</h1>
      {fresh ? (
        <Choice {...props} {...fresh} />
      ) : (
        <div class="actions">
          <Problem text={error} />
          {busy && <progress aria-label="Reading the file" />}
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        </div>
      )}
    </main>
  );
}
