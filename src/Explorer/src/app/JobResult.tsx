import { get, getFile, getSubgraph, route } from "../api/client";
import { communitiesOfJob, mostNames, verticesOfJob } from "../api/tables";
import type { CommunityMap, GraphInfo, Job, Queries, VertexRow } from "../api/types";
import { largestDrawnWhole, leaderOf } from "../drawing/scene";
import { link, useAddress, wholeNumber } from "../state/address";
import { useLoad } from "../state/hooks";
import { memberTable } from "../views/csv";
import { EmptyStage, Exhibit } from "../views/Exhibit";
import { type Result, ResultView } from "../views/ResultView";
import { namesOf } from "./GraphExhibit";
import { SearchFrom } from "./GraphVertex";

/** A longer one would not fit a request's line. */
const longestName = 400;

function resultOf(graph: GraphInfo, job: Job, map: CommunityMap): Result {
  const { level } = map;
  const vertices = verticesOfJob(job.id, level);
  const cut: Result["cut"] = (community, around, signal) => {
    const start = community === undefined ? undefined : (around ?? leaderOf(map, community));
    const piece = { community, around: start && start.length < longestName ? start : undefined, limit: 300, fringe: 40 };
    const query = { level, ...(community === undefined ? { limit: largestDrawnWhole } : piece) };
    return getSubgraph(route`jobs/${job.id}/subgraph`, { query }, signal);
  };
  const table = async (community?: number) => {
    if (community === undefined) return getFile(route`jobs/${job.id}/result`, { format: "csv", level } satisfies Queries["getJobResult"]);
    let members: VertexRow[] = [];
    for (let total = 1; members.length < total; ) {
      const page = await vertices({ community, offset: members.length, limit: mostNames }, new AbortController().signal);
      members = members.concat(page.rows);
      total = page.total;
    }
    return memberTable(
      community,
      members,
      graph.attributes.map(({ name }) => name),
    );
  };
  return {
    map,
    cut,
    vertices,
    communities: communitiesOfJob(job.id, level),
    names: [...namesOf(graph), job.id.slice(0, 6)],
    live: { job: job.id, notes: job.notes, table, actions: (name) => <SearchFrom name={name} /> },
  };
}

export function JobResult({ graph, job }: { graph: GraphInfo; job: Job }) {
  const address = useAddress();
  const [level, limit] = [wholeNumber(address, "level"), wholeNumber(address, "largest")];
  const { value, error, busy } = useLoad(
    async (signal) => resultOf(graph, job, await get<CommunityMap>(route`jobs/${job.id}/map`, { level, limit }, signal)),
    [level, limit],
  );

  // The last level stays while the next is loaded, so that its controls keep the focus. A community's id means nothing there.
  const isStale = busy && address.has("community") && value?.map.level !== level;
  if (value && !isStale) return <ResultView result={value} isStale={busy} />;
  const stage = (
    <EmptyStage busy={busy} problem={error}>
      {(level ?? limit) !== undefined && (
        <a href={link({ level: null, largest: null, community: null, list: null })}>Show the run's own level</a>
      )}
    </EmptyStage>
  );
  return <Exhibit picture={stage} />;
}
