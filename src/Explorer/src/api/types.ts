// The page's views of the types that schema.ts takes from the OpenAPI document.
import type * as Schema from "./schema";

export type {
  AttributeInfo,
  ComparedCommunity,
  ComparedPair,
  DegreeCount,
  FilePreview,
  GraphInfo,
  JobInfo as Job,
  KeyInfo,
  KeyRole,
  MethodDescription as Method,
  OptionDescription as Option,
  Queries,
  ResultComparison,
  Subgraph,
  Tree,
} from "./schema";

/** The server leaves out an optional field that is null. */
type Sent<T> = { [Field in keyof T]: NonNullable<T[Field]> };

/** Any of the fields that any member of a union has. */
type AnyFieldOf<T> = (T extends unknown ? (one: Partial<T>) => void : never) extends (all: infer All) => void ? All : never;

type Figures = "internalWeight" | "boundaryWeight" | "conductance";

export type Community = Sent<Omit<Schema.Community, "members" | "shares" | Figures>> &
  Pick<Schema.Community, Figures> & {
    /** The first few, in a table. */
    members?: string[];
    /** For each attribute the mean, or the counts of values. */
    shares?: Record<string, number | Record<string, number>>;
  };

export type CommunityMap = Omit<Schema.CommunityMap, "communities"> & { communities: Community[] };

export type CommunityListing = Pick<Schema.CommunityListing, "level" | "total" | "standardModularity"> & {
  rows: Community[];
  whole?: Community;
  above?: Community;
};

export type VertexRow = Sent<Omit<Schema.VertexRow, "levels" | "ties">> & {
  levels?: Community[];
  ties?: (Omit<Schema.CommunityTie, "community"> & { community: Community })[];
  /** Of a member of a search's answer. */
  path?: string[];
  /** In a plot, which has no standing. */
  confidence?: number;
};

export type VertexTable = Sent<Omit<Schema.VertexTable, "rows">> & { rows: VertexRow[] };

export type SearchResult = Omit<Schema.SearchResult, "details"> & { details: AnyFieldOf<Schema.SearchResult["details"]> };
