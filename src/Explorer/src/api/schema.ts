// Generated from /openapi/v1.json by tests/Http/ExplorerTypesTests.cs. Do not edit.

export type AlphaBetaDetails = {
  alpha: number;
  alphaShare: number | null;
  beta: number;
  betaShare: number | null;
  stability?: number | null;
  valid: boolean;
};

export type Alternative = {
  conductance: number | null;
  members: string[];
  score: number;
  size: number;
};

export type AttributeInfo = {
  name: string;
  type: AttributeType;
};

export type AttributeType = "discrete" | "numeric" | "terms";

export type AutoDetails = {
  alternatives: Alternative[];
  indexed?: boolean;
  scale?: number | null;
  scales?: SearchScale[];
  score: number | null;
  stability?: number | null;
  weights?: string | null;
};

export type ClusterInfo = {
  silos: SiloInfo[];
};

export type ColumnRole = "unused" | "source" | "target" | "weight" | "time";

export type Community = {
  boundaryWeight?: number | null;
  central?: string[] | null;
  centralities?: number[] | null;
  conductance?: number | null;
  confidences?: number[] | null;
  id: number;
  internalWeight?: number | null;
  keys?: Record<string, unknown> | null;
  level?: number | null;
  members: string[] | null;
  name?: string | null;
  parent?: number | null;
  probability?: number | null;
  shares?: Record<string, unknown> | null;
  size: number;
  stability?: number | null;
  strengths?: number[] | null;
};

export type CommunityChanges = {
  born: number[];
  changedVertices: number;
  ended: number[];
  merged: MergedCommunity[];
  omitted: number;
  split: SplitCommunity[];
};

export type CommunityLink = {
  edges: number;
  shared: number;
  source: number;
  target: number;
};

export type CommunityListing = {
  above?: Community | null;
  level: number;
  rows: Community[];
  standardModularity: number | null;
  total: number;
  whole?: Community | null;
};

export type CommunityMap = {
  communities: Community[];
  details: JobDetails;
  level: number;
  levels: MapLevel[];
  method: string;
  seconds: number;
  survey: Survey;
  vertices: number;
};

export type CommunityRelation = "identical" | "matched" | "split" | "merged" | "ended" | "born";

export type CommunityTie = {
  community: Community;
  edges: number;
  weight: number;
};

export type ComparedCommunity = {
  id: number;
  label?: string | null;
  size: number;
};

export type ComparedPair = {
  first: ComparedCommunity | null;
  relation: CommunityRelation;
  second: ComparedCommunity | null;
  shared: number;
};

export type ComparedResult = {
  communities: number;
  leftOut: number;
  level: number | null;
  unassigned: number;
};

export type DegreeCount = {
  degree: number;
  vertices: number;
};

export type DegreeSummary = {
  isolated: number;
  max: number;
  mean: number;
  median: number;
  min: number;
};

export type DeletedJobs = {
  deleted: number;
};

export type DendrogramJoin = {
  first: number;
  second: number;
};

export type Edge = {
  source?: string;
  target?: string;
  weight?: number;
};

export type ExactQuasiCliqueDetails = {
  b0: number;
  b1: number;
  b2: number;
  optimal?: boolean;
  stability?: number | null;
  upperBound?: number;
  valid: boolean;
};

export type FilePreview = {
  columns: PreviewColumn[];
  complete: boolean;
  edges: Edge[];
  format: string;
  notes: string[];
  rows?: string[][];
  weighted: boolean;
};

export type GraphInfo = {
  attributes: AttributeInfo[];
  created: string;
  degrees: DegreeSummary;
  edges: number;
  id: string;
  indexed?: boolean;
  name: string;
  newestTime?: string | null;
  notes: string[];
  reading?: ReadingOptions | null;
  storedBytes?: number;
  version: number;
  vertices: number;
  weighted: boolean;
};

export type Health = {
  status: string;
};

export type HeldShards = {
  cachedBytes: number;
  graph: string;
  of: number;
  shards: number[];
  vertices: number;
};

export type IndexState = "none" | "pending" | "building" | "ready";

export type IndexStatus = {
  builtFrom: number | null;
  fraction: number;
  phase: string | null;
  state: IndexState;
};

export type JobDetails = {
  agreement?: number | null;
  background?: number | null;
  changes?: CommunityChanges | null;
  cliques?: number | null;
  codelength?: number | null;
  cpm?: number | null;
  distinctSets?: number | null;
  kernels?: number | null;
  logLikelihood?: number | null;
  nullModel?: string | null;
  resolution?: number | null;
  settledRuns?: number | null;
  threshold?: number | null;
  weights?: string | null;
};

export type JobError = {
  code: string;
  message: string;
};

export type JobInfo = {
  bytesSent: number;
  checkpoint: string | null;
  created: string;
  error: JobError | null;
  finished: string | null;
  graph: string;
  graphId: string;
  id: string;
  label?: string | null;
  memory: number;
  method: string;
  notes: string[];
  options: Record<string, unknown>;
  owner?: string | null;
  progress: JobProgress;
  resumedFrom: string | null;
  resumes: number;
  silos: number;
  started: string | null;
  state: JobState;
  storedBytes?: number;
  version: number;
};

export type JobProgress = {
  fraction: number;
  phase: string;
};

export type JobResult = {
  communities: Community[] | null;
  details?: JobDetails;
  excluded?: number | null;
  level?: number;
  levels?: LevelSummary[];
  method?: string;
  modularity?: number | null;
  seconds?: number;
  side?: string | null;
  standardModularity?: number | null;
  unassigned: string[] | null;
  version?: number;
};

export type JobState = "queued" | "running" | "succeeded" | "failed" | "cancelled";

export type KeyInfo = {
  graphs: string[];
  maxJobs?: number | null;
  maxStored?: number | null;
  name: string | null;
  role: KeyRole;
};

export type KeyRole = "read" | "analyse" | "write" | "admin";

export type KeyUsage = {
  graphBytes: number;
  jobBytes: number;
  key: string | null;
  storedBytes?: number;
};

export type LShellDetails = {
  k: number[];
  stability?: number | null;
};

export type LayersDetails = {
  sizes: number[];
  stability?: number | null;
};

export type LevelSummary = {
  communities: number;
  modularity: number | null;
  standardModularity?: number | null;
};

export type MapLevel = {
  communities: number;
  level: number;
  modularity: number | null;
  standardModularity?: number | null;
};

export type MemberEvidence = {
  path: string[];
  rank: number;
  score: number;
  vertex: string;
  weightInside: number;
  weightOutside: number;
};

export type MemberRank = {
  confidence?: number | null;
  rank: number;
  score: number;
  weightInside: number;
  weightOutside: number;
};

export type MergedCommunity = {
  id: number;
  into: number;
};

export type MethodDescription = {
  help: string;
  isDefault: boolean;
  name: string;
  options: OptionDescription[];
};

export type OptionDescription = {
  choices: string[] | null;
  default: unknown;
  help: string;
  kind: OptionKind;
  name: string;
  requirement: string;
};

export type OptionKind = "text" | "switch" | "whole" | "real" | "seconds" | "names";

export type PageRankDetails = {
  ranked: number;
  residue: number;
  stability?: number | null;
};

export type PreviewColumn = {
  name: string | null;
  number: number;
  role: ColumnRole;
};

export type Problem = {
  code: string;
  detail: string;
  status: number;
  title: string;
  type: string;
};

export type QuasiCliqueDetails = {
  b0: number;
  b1: number;
  b2: number;
  stability?: number | null;
  valid: boolean;
};

export type ReadingOptions = {
  attributeTypes?: string | null;
  badRows?: string | null;
  dateOrder?: string | null;
  fileName?: string | null;
  header?: boolean | null;
  inputFormat?: string | null;
  keepAttributes?: boolean;
  noIndex?: boolean;
  repeats?: string | null;
  separator?: string | null;
  sourceColumn?: string | null;
  targetColumn?: string | null;
  termSeparator?: string | null;
  timeColumn?: string | null;
  twoMode?: boolean;
  unweighted?: boolean;
  weightColumn?: string | null;
  where?: string | null;
  window?: string | null;
};

export type RelationCounts = {
  born: number;
  ended: number;
  identical: number;
  matched: number;
  merged: number;
  split: number;
};

export type ResultComparison = {
  ami: number | null;
  ari: number | null;
  counts: RelationCounts;
  f1: number;
  first: ComparedResult;
  nmi: number | null;
  omitted: number;
  overlappingNmi: number;
  pairs: ComparedPair[];
  second: ComparedResult;
  vertices: number;
};

export type Retention = {
  keepResultsFor?: number | null;
  keepVersions?: number | null;
  keepVersionsFor?: number | null;
};

export type SearchResult = {
  boundaryEdges: number;
  central?: string[] | null;
  centralities?: number[] | null;
  conductance: number | null;
  containsSeeds: boolean;
  density: number | null;
  details: AlphaBetaDetails | AutoDetails | ExactQuasiCliqueDetails | LShellDetails | LayersDetails | PageRankDetails | QuasiCliqueDetails;
  evidence?: MemberEvidence[] | null;
  excluded?: number | null;
  internalEdges: number;
  keys?: Record<string, unknown> | null;
  members: string[];
  method: string;
  name?: string | null;
  seeds: string[];
  shares?: Record<string, unknown> | null;
  side?: string | null;
  size: number;
  status: SearchStatus;
  version: number;
};

export type SearchScale = {
  conductance: number | null;
  scale: number;
  size: number;
};

export type SearchStatus = "complete" | "limit-reached" | "not-found";

export type SiloInfo = {
  address: string;
  allocatedBytes: number;
  cacheBytes: number;
  holds?: HeldShards[];
  queued: number;
  searches: number;
};

export type SplitCommunity = {
  from: number;
  id: number;
};

export type Subgraph = {
  edges: SubgraphEdge[];
  edgesLeftOut: number;
  members: number;
  moreFringe: boolean;
  size: number;
  vertices: SubgraphVertex[];
};

export type SubgraphEdge = {
  source: number;
  target: number;
  weight: number;
};

export type SubgraphVertex = {
  communities: number[];
  confidence?: number | null;
  degree: number;
  name: string;
};

export type Survey = {
  estimated: boolean;
  hubs: string[];
  links: CommunityLink[];
  shared: number;
  tree: Tree | null;
  unassigned: number;
};

export type Tree = {
  firstLevel: number;
  joins: DendrogramJoin[];
  leaves: TreeLeaf[];
};

export type TreeLeaf = {
  community: number | null;
  name: string;
  size: number;
};

export type ValueCount = {
  value: string;
  vertices: number;
};

export type VertexLink = {
  vertex: string;
  weight: number;
};

export type VertexRow = {
  attributes: Record<string, unknown>;
  communities?: number[] | null;
  degree: number;
  levels?: Community[] | null;
  links?: VertexLink[] | null;
  name: string;
  standing?: MemberRank | null;
  ties?: CommunityTie[] | null;
  weight: number;
};

export type VertexTable = {
  rows: VertexRow[];
  tally?: ValueCount[] | null;
  total: number;
};

export type Queries = {
  appendRows: {
    attributeTypes?: string;
    badRows?: "refuse" | "skip";
    dateOrder?: "dmy" | "mdy";
    fileName?: string;
    header?: boolean;
    inputFormat?: "edges" | "csv" | "tsv" | "gml" | "graphml" | "gexf" | "pajek" | "metis" | "mtx" | "dot" | "json" | "parquet" | "excel" | "matrix" | "sif" | "adjacency" | "dl" | "gdf" | "lgl" | "jsonl";
    keepAttributes?: boolean;
    noIndex?: boolean;
    repeats?: "sum" | "count" | "max" | "last";
    separator?: "comma" | "semicolon" | "tab" | "bar" | "space";
    sourceColumn?: string;
    targetColumn?: string;
    termSeparator?: string;
    timeColumn?: string;
    twoMode?: boolean;
    unweighted?: boolean;
    weightColumn?: string;
    where?: string;
    window?: string;
  };
  compareJobs: {
    level?: number;
    limit?: number;
    otherLevel?: number;
  };
  countDegrees: {
    version?: number;
  };
  deleteJobs: {
    after?: string;
    graph?: string;
    label?: string;
    limit?: number;
    newestFirst?: boolean;
    olderThan?: number;
    owner?: string;
    state?: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  };
  deleteVersions: {
    before?: number;
  };
  exportGraph: {
    format?: "csv" | "tsv" | "edges" | "gml" | "graphml" | "gexf" | "pajek" | "metis" | "mtx" | "dot" | "json" | "parquet";
    verbatim?: boolean;
    version?: number;
  };
  getAttributes: {
    format?: "csv" | "tsv" | "jsonl";
    verbatim?: boolean;
    version?: number;
  };
  getGraph: {
    version?: number;
  };
  getIndexStatus: {
    version?: number;
  };
  getJob: {
    wait?: number;
  };
  getJobCommunityTable: {
    community?: number;
    descending?: boolean;
    level?: number;
    limit?: number;
    offset?: number;
    sort?: "id" | "size" | "inside" | "outside" | "conductance" | "stability";
    sortAttribute?: string;
    sortValue?: string;
  };
  getJobMap: {
    level?: number;
    limit?: number;
  };
  getJobResult: {
    allLevels?: boolean;
    figures?: boolean;
    format?: "json" | "jsonl" | "csv" | "tsv" | "gexf" | "graphml" | "gml" | "dot" | "newick" | "linkage" | "parquet";
    level?: number;
    maxCommunities?: number;
    maxMembers?: number;
    members?: boolean;
    side?: string;
    verbatim?: boolean;
    vertex?: string;
  };
  getJobSubgraph: {
    around?: string;
    community?: number;
    fringe?: number;
    level?: number;
    limit?: number;
  };
  importGraph: {
    attributeTypes?: string;
    badRows?: "refuse" | "skip";
    dateOrder?: "dmy" | "mdy";
    fileName?: string;
    header?: boolean;
    inputFormat?: "edges" | "csv" | "tsv" | "gml" | "graphml" | "gexf" | "pajek" | "metis" | "mtx" | "dot" | "json" | "parquet" | "excel" | "matrix" | "sif" | "adjacency" | "dl" | "gdf" | "lgl" | "jsonl";
    keepAttributes?: boolean;
    noIndex?: boolean;
    repeats?: "sum" | "count" | "max" | "last";
    separator?: "comma" | "semicolon" | "tab" | "bar" | "space";
    sourceColumn?: string;
    targetColumn?: string;
    termSeparator?: string;
    timeColumn?: string;
    twoMode?: boolean;
    unweighted?: boolean;
    weightColumn?: string;
    where?: string;
    window?: string;
  };
  listGraphs: {
    after?: string;
    limit?: number;
    name?: string;
  };
  listJobs: {
    after?: string;
    graph?: string;
    label?: string;
    limit?: number;
    newestFirst?: boolean;
    olderThan?: number;
    owner?: string;
    state?: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  };
  listVertices: {
    limit?: number;
    prefix?: string;
    version?: number;
  };
  plotJob: {
    level?: number;
  };
  previewFile: {
    attributeTypes?: string;
    badRows?: "refuse" | "skip";
    dateOrder?: "dmy" | "mdy";
    fileName?: string;
    header?: boolean;
    inputFormat?: "edges" | "csv" | "tsv" | "gml" | "graphml" | "gexf" | "pajek" | "metis" | "mtx" | "dot" | "json" | "parquet" | "excel" | "matrix" | "sif" | "adjacency" | "dl" | "gdf" | "lgl" | "jsonl";
    keepAttributes?: boolean;
    noIndex?: boolean;
    repeats?: "sum" | "count" | "max" | "last";
    separator?: "comma" | "semicolon" | "tab" | "bar" | "space";
    sourceColumn?: string;
    targetColumn?: string;
    termSeparator?: string;
    timeColumn?: string;
    twoMode?: boolean;
    unweighted?: boolean;
    weightColumn?: string;
    where?: string;
    window?: string;
  };
  setAttributes: {
    attributeTypes?: string;
    fileName?: string;
    header?: boolean;
    keyColumn?: string;
    replace?: boolean;
    separator?: "comma" | "semicolon" | "tab" | "bar" | "space";
    termSeparator?: string;
  };
};
