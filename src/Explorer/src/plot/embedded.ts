// Answers from a plot's own data what the explorer asks its server.
import type { CommunitySource, VertexSource } from "../api/tables";
import type { CommunityMap, Subgraph, VertexRow } from "../api/types";
import { findText } from "../state/matching";
import { pageOfCommunities, pageOfVertices } from "../state/paging";

const mostLinks = 10;

export const embedded = (subgraph?: Subgraph | null) =>
  subgraph
    ? Promise.resolve(subgraph)
    : Promise.reject(new Error("This file does not hold that community's members. The explorer of 'coterie serve' opens any."));

function linksOf(name: string, subgraphs: Subgraph[]): VertexRow["links"] {
  const weights = new Map<string, number>();
  for (const { vertices, edges } of subgraphs) {
    for (const { source, target, weight } of edges) {
      const ends = [source, target].map((place) => vertices[place]?.name ?? "");
      if (ends.includes(name)) weights.set(ends.find((end) => end !== name) ?? "", weight);
    }
  }
  return [...weights]
    .map(([vertex, weight]) => ({ vertex, weight }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, mostLinks);
}

/** The vertices that the subgraphs hold between them. @param map If they are those of a job. */
export function embeddedVertices(subgraphs: Subgraph[], map?: CommunityMap): VertexSource {
  const distinct = new Map(subgraphs.flatMap(({ vertices }) => vertices).map((vertex) => [vertex.name, vertex]));
  const unsorted = [...distinct.values()].map(
    ({ confidence, ...vertex }): VertexRow => ({ ...vertex, confidence: confidence ?? undefined, weight: Number.NaN, attributes: {} }),
  );
  const all = pageOfVertices(unsorted, { sort: "name", limit: unsorted.length }).rows;
  const detail = (row: VertexRow): VertexRow => ({
    ...row,
    links: linksOf(row.name, subgraphs),
    levels: row.communities?.map((id) => map?.communities.find((community) => community.id === id) ?? { id, size: Number.NaN }),
  });
  return async ({ vertices, text, community, memberships, details, ...page }) => {
    const listed = vertices && new Set(vertices);
    const chosen = all.filter(
      ({ name, communities = [] }) =>
        (listed?.has(name) ?? true) &&
        (community === undefined || communities.includes(community)) &&
        (memberships === undefined || (memberships === "none" ? communities.length === 0 : communities.length > 1)),
    );
    const { total, rows } = pageOfVertices(text === undefined ? chosen : findText(chosen, text), page);
    return { total, rows: details ? rows.map(detail) : rows };
  };
}

/** A plot has one level, so its communities have no parts. */
export const embeddedCommunities =
  ({ communities, level }: CommunityMap): CommunitySource =>
  async ({ community, ...page }) => ({
    ...pageOfCommunities(community === undefined ? communities : [], page),
    level,
    standardModularity: null,
    whole: communities.find(({ id }) => id === community),
  });
