// Sorted pages of vertices and communities. The explorer asks its server, and a plot looks in its own data.
import { get, post, route } from "./client";
import type { CommunityListing, GraphInfo, Queries, VertexTable } from "./types";

export interface Order {
  sort?: string;
  sortAttribute?: string;
  sortValue?: string;
  descending?: boolean;
}

export interface PageQuery extends Order {
  offset?: number;
  limit?: number;
}

export interface VertexQuery extends PageQuery {
  vertices?: string[];
  text?: string;
  where?: string;
  tally?: string;
  details?: boolean;
  /** This and the next are for the vertices of a job. */
  community?: number;
  memberships?: "several" | "none";
}

export type VertexSource = (query: VertexQuery, signal: AbortSignal) => Promise<VertexTable>;

export type CommunitySource = (
  query: PageQuery & Pick<Queries["getJobCommunityTable"], "community">,
  signal: AbortSignal,
) => Promise<CommunityListing>;

/** The most names in a request, and rows in an answer. */
export const mostNames = 10_000;

export const verticesOfGraph =
  ({ name, version }: GraphInfo): VertexSource =>
  (query, signal) =>
    post(route`graphs/${name}/vertex-table`, { ...query, version }, signal);

export const verticesOfJob =
  (job: string, level?: number): VertexSource =>
  (query, signal) =>
    post(route`jobs/${job}/vertex-table`, { ...query, level }, signal);

export const communitiesOfJob =
  (job: string, level?: number): CommunitySource =>
  (query, signal) =>
    get(route`jobs/${job}/community-table`, { ...query, level }, signal);

/** Those of the names whose vertices meet a condition. */
export async function findMatching(source: VertexSource, vertices: string[], where: string, signal: AbortSignal): Promise<Set<string>> {
  const { rows } = await source({ vertices, where, limit: vertices.length }, signal);
  return new Set(rows.map((row) => row.name));
}
