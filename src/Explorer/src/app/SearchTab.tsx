import { get, post, route, type Values } from "../api/client";
import type { GraphInfo, Method, SearchResult, Subgraph } from "../api/types";
import { go, useAddress } from "../state/address";
import { useLoad } from "../state/hooks";
import { SearchView } from "../views/SearchView";
import { chooseMethod, MethodForm } from "../widgets/MethodForm";
import { Problem } from "../widgets/Notice";
import { VertexFinder } from "../widgets/VertexFinder";
import { shorten } from "../words";
import { GraphStage, searchLink } from "./GraphStage";

const prefix = "option.";

/** The limit of the subgraph route. */
const mostNames = 10_000;

export function SearchTab({ graph }: { graph: GraphInfo }) {
  const [address, { name, version }] = [useAddress(), graph];
  const [seeds, methodName] = [address.getAll("seed"), address.get("method")];
  const values: Values = Object.fromEntries(
    [...address].filter(([field]) => field.startsWith(prefix)).map(([field, text]) => [field.slice(prefix.length), text]),
  );
  const methods = useLoad((signal) => get<Method[]>("methods/local", {}, signal), []);
  const method = chooseMethod(methods.value ?? [], methodName);
  const search = useLoad(
    (signal) =>
      seeds.length > 0 && methods.value
        ? post<SearchResult>(route`graphs/${name}/local`, { seeds, version, method: methodName ?? undefined }, signal, method?.options, values)
        : undefined,
    [graph, methods.value, JSON.stringify([seeds, methodName, values])],
  );
  const changeMethod = (chosen: string, changed: Values) => {
    const fields = Object.keys({ ...values, ...changed }).map((option) => [prefix + option, changed[option] ?? null]);
    go({ method: chosen, scale: null, ...Object.fromEntries(fields) });
  };
  const setSeeds = (names: string[]) => go({ seed: [...new Set(names)], scale: null });
  return (
    <>
      <div class="controls">
        <VertexFinder graph={graph} title={seeds.length === 0 ? "Find a vertex" : "Add a seed"} onChoose={(seed) => setSeeds([...seeds, seed])} />
        {seeds.length > 0 && (
          <ul class="chips seeds" aria-label="Seeds">
            {seeds.map((seed) => (
              <li key={seed}>
                <button type="button" aria-label={`Remove ${seed}`} onClick={() => setSeeds(seeds.filter((other) => other !== seed))}>
                  {shorten(seed, 60)} ×
                </button>
              </li>
            ))}
          </ul>
        )}
        <Problem text={methods.error} />
        {methods.value && <MethodForm methods={methods.value} method={method} values={values} onChange={changeMethod} />}
      </div>
      {seeds.length > 0 ? (
        <SearchView
          graphName={name}
          search={{ ...search, busy: search.busy || methods.busy }}
          linkOf={searchLink}
          cut={(result, { members }, _, signal) =>
            post<Subgraph>(
              route`graphs/${name}/subgraph`,
              // A fringe comes from the whole graph, and would bring the excluded vertices back.
              { version: result.version, vertices: members.slice(0, mostNames), seeds: result.seeds, fringe: result.excluded ? 0 : 60 },
              signal,
            )
          }
        />
      ) : (
        <>
          <GraphStage graph={graph} />
          <div class="report">
            <p class="notice">Type a vertex's name, or click one in the picture, to see who belongs with it.</p>
          </div>
        </>
      )}
    </>
  );
}
