import { useId } from "preact/hooks";
import { get, type Values } from "../api/client";
import type { GraphInfo, Method, SearchResult, VertexRow } from "../api/types";
import { go, link, useAddress } from "../state/address";
import { useLoad } from "../state/hooks";
import { Belonging, SearchView } from "../views/SearchView";
import { VertexPanel } from "../views/VertexPanel";
import { Choices } from "../widgets/Choices";
import { Draft } from "../widgets/Draft";
import { chooseMethod, MethodForm } from "../widgets/MethodForm";
import { VertexFinder } from "../widgets/VertexFinder";
import { number, shorten } from "../words";
import { GraphExhibit, namesOf } from "./GraphExhibit";
import { InLastRun, SearchFrom, seedFields } from "./GraphVertex";
import { cutAnswer, excludedIn, explained, largestRanked, optionFields, search, valuesIn } from "./search";

function Chips({ title, verb, names, onChange }: { title: string; verb: string; names: string[]; onChange: (names: string[]) => void }) {
  return names.length === 0 ? null : (
    <div class="field">
      <span>{title}</span>
      <ul class="chips" aria-label={title}>
        {names.map((name) => (
          <li key={name}>
            <button type="button" aria-label={`${verb} ${name}`} onClick={() => onChange(names.filter((other) => other !== name))}>
              {shorten(name, 60)} ×
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** The scales that `auto` offers, and any other size. */
function Sizing({ result, size = "" }: { result?: SearchResult; size?: string }) {
  const id = useId();
  const choices = (result?.details.scales ?? []).map(({ scale, size: members }) => ({
    text: number(members),
    href: link(optionFields({ scale, size: null })),
    isCurrent: size === "" && scale === result?.details.scale,
  }));
  return (
    <>
      {choices.length > 1 && (
        <section>
          <h2 class="minor">Scales from tight to broad, in members</h2>
          <Choices name="Scales" choices={choices} />
        </section>
      )}
      <div class="field">
        <label for={id}>Size</label>
        <Draft
          id={id}
          inputMode="numeric"
          placeholder="automatic"
          value={size}
          onCommit={(text) => go(optionFields({ size: text.trim() || null, scale: null }))}
        />
      </div>
    </>
  );
}

export function SearchTab({ graph }: { graph: GraphInfo }) {
  const address = useAddress();
  const [seeds, methodName, values] = [address.getAll("seed"), address.get("method"), valuesIn(address)];
  const methods = useLoad((signal) => get<Method[]>("methods/local", {}, signal), []);
  const method = chooseMethod(methods.value ?? [], methodName);
  const answer = useLoad(
    (signal) => (seeds.length > 0 && method ? search(graph, seeds, method, values, signal) : undefined),
    [graph, method, JSON.stringify([seeds, values])],
  );

  // While the next answer is on its way the last one stays, but never under the number of another version.
  const result = answer.value?.version === graph.version ? answer.value : undefined;
  const unknown = methods.value && !method ? `There is no method called ${shorten(methodName ?? "", 40)}.` : undefined;
  const changeMethod = (chosen: string, changed: Values) => {
    const isImplied = (name: string) => values[name] === undefined && changed[name] === explained[name];
    const fields = Object.keys({ ...values, ...changed }).map((name) => [name, isImplied(name) ? null : (changed[name] ?? null)]);
    go({ method: chosen, ...optionFields(Object.fromEntries(fields)) });
  };
  const excluded = excludedIn(values);
  const exclusion = (names: string[]) => optionFields({ exclude: names.join("\n") || null, scale: null });
  const setSeeds = (names: string[]) => {
    const stillExcluded = excluded.filter((name) => !names.includes(name));
    go({ ...seedFields([...new Set(names)]), ...exclusion(stillExcluded) });
  };
  const actions = ({ name }: VertexRow) => {
    const button = (text: string, act: () => void) => (
      <button type="button" onClick={act}>
        {text}
      </button>
    );
    const isSeed = seeds.includes(name);
    return (
      <>
        {!(isSeed && seeds.length === 1) && !excluded.includes(name) && <SearchFrom name={name} />}
        {seeds.length > 0 && !isSeed && button("Add as a seed", () => setSeeds([...seeds, name]))}
        {seeds.length > 0 &&
          !isSeed &&
          !excluded.includes(name) &&
          button("Exclude", () => go({ ...exclusion([...excluded, name]), vertex: null }))}
      </>
    );
  };
  const hasSizes = method?.options.some(({ name }) => name === "size") && method.options.some(({ name }) => name === "scale");
  const afresh = link({ seed: null, method: null, ...optionFields(Object.fromEntries(Object.keys(values).map((name) => [name, null]))) });
  return (
    <>
      <div class="controls">
        <VertexFinder title={seeds.length === 0 ? "Find a vertex" : "Add a seed"} onChoose={(seed) => setSeeds([...seeds, seed])} />
        <Chips title="Seeds" verb="Remove" names={seeds} onChange={setSeeds} />
        <Chips title="Excluded" verb="Take back" names={excluded} onChange={(names) => go(exclusion(names))} />
        {seeds.length > 0 && hasSizes && <Sizing result={result} size={values.size} />}
        {methods.value && (
          <MethodForm
            methods={methods.value}
            method={method}
            values={{ ...explained, ...values }}
            elsewhere={hasSizes ? ["scale", "size"] : []}
            onChange={changeMethod}
          />
        )}
      </div>
      {seeds.length > 0 ? (
        <SearchView
          names={namesOf(graph)}
          search={{ value: result, busy: answer.busy || methods.busy, error: answer.error ?? methods.error ?? unknown }}
          cut={(found, signal) => cutAnswer(graph, found, values, signal)}
          remedy={<a href={afresh}>Start a new search</a>}
        >
          {result && result.size > largestRanked && values.explain === undefined && !result.evidence && (
            <p class="muted">
              So many are ranked only on request. <a href={link(optionFields({ explain: "true" }))}>Rank all {number(result.size)}</a>
            </p>
          )}
        </SearchView>
      ) : (
        <>
          <div class="report">
            <h2>Who belongs with a vertex?</h2>
            <p>Type its name, or choose it in the picture or the table. The search starts from that vertex, which is called its seed.</p>
          </div>
          <GraphExhibit graph={graph} />
        </>
      )}
      <VertexPanel actions={actions}>
        {(name) => (
          <>
            {result && <Belonging name={name} result={result} />}
            <InLastRun graph={graph} name={name} />
          </>
        )}
      </VertexPanel>
    </>
  );
}
