// The page's views of the types that schema.ts takes from the OpenAPI document.
import type * as Schema from "./schema";

export type {
  DegreeCount,
  GraphInfo,
  JobInfo as Job,
  MapLevel as Level,
  MemberEvidence,
  MethodDescription as Method,
  OptionDescription as Option,
  Queries,
  Subgraph,
  Tree,
} from "./schema";

/** The server leaves out an optional field that is null. */
type Sent<T> = { [Field in keyof T]: NonNullable<T[Field]> };

/** Any of the fields that any member of a union has. */
type AnyFieldOf<T> = (T extends unknown ? (one: Partial<T>) => void : never) extends (all: infer All) => void ? All : never;

/** The page never asks for the members. */
export type Community = Sent<Omit<Schema.Community, "members">>;

export type CommunityMap = Omit<Schema.CommunityMap, "communities"> & { communities: Community[] };

/** One set that a search offers: its answer, or an alternative. */
export type Scale = Omit<Schema.Alternative, "score"> & Partial<Pick<Schema.Alternative, "score">>;

export type SearchResult = Omit<Schema.SearchResult, "details"> & { details: AnyFieldOf<Schema.SearchResult["details"]> };
