// Runs the search that the address describes, and cuts its picture.
import { getSubgraph, post, route, type Values } from "../api/client";
import { findMatching, mostNames, verticesOfGraph } from "../api/tables";
import type { GraphInfo, Method, SearchResult, Subgraph } from "../api/types";
import { largestDrawnWhole } from "../drawing/scene";
import type { Changes } from "../state/address";

const prefix = "option.";
const fringe = 60;

/** The evidence of a larger answer is fetched only on request. */
export const largestRanked = 500;

/** An answer is worth more with these, so they are on unless they are turned off. */
export const explained: Values = { explain: "true", describe: "true" };

export const valuesIn = (address: URLSearchParams): Values =>
  Object.fromEntries([...address].filter(([field]) => field.startsWith(prefix)).map(([field, text]) => [field.slice(prefix.length), text]));

/** For the address. Null takes an option out. */
export const optionFields = (values: Record<string, string | number | null>): Changes =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));

export const excludedIn = (values: Values) => values.exclude?.split("\n").filter(Boolean) ?? [];

export async function search(
  graph: GraphInfo,
  seeds: string[],
  method: Method,
  values: Values,
  signal: AbortSignal,
): Promise<SearchResult> {
  const ask = (given: Values) =>
    post<SearchResult>(
      route`graphs/${graph.name}/local`,
      { seeds, version: graph.version, method: method.name },
      signal,
      method.options,
      given,
    );
  const mayBeLarge = values.explain === undefined && graph.vertices > largestDrawnWhole;
  const plain = mayBeLarge ? await ask(values) : undefined;
  return plain && plain.size > largestRanked ? plain : ask({ ...explained, ...values });
}

function without(subgraph: Subgraph, isDropped: (vertex: Subgraph["vertices"][number]) => boolean): Subgraph {
  const kept = [...subgraph.vertices.entries()].filter(([place, vertex]) => place < subgraph.members || !isDropped(vertex));
  const places = new Map(kept.map(([before], place) => [before, place]));
  const edges = subgraph.edges.flatMap((edge) => {
    const [source, target] = [places.get(edge.source), places.get(edge.target)];
    return source === undefined || target === undefined ? [] : { ...edge, source, target };
  });
  return { ...subgraph, vertices: kept.map(([, vertex]) => vertex), edges };
}

/** The fringe comes from the whole graph, so the excluded vertices are taken out of it here. */
export async function cutAnswer(graph: GraphInfo, result: SearchResult, values: Values, signal: AbortSignal): Promise<Subgraph> {
  const piece = { version: result.version, vertices: result.members.slice(0, mostNames), seeds: result.seeds, fringe };
  const subgraph = await getSubgraph(route`graphs/${graph.name}/subgraph`, { body: piece }, signal);
  const outsiders = subgraph.vertices.slice(subgraph.members).map(({ name }) => name);
  const matching = values.excludeWhere?.trim() ? await findMatching(verticesOfGraph(graph), outsiders, values.excludeWhere, signal) : [];
  const excluded = new Set([...excludedIn(values), ...matching]);
  return without(subgraph, ({ name, degree }) => excluded.has(name) || degree > Number.parseFloat(values.maxDegree ?? ""));
}
