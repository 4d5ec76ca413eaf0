import { useState } from "preact/hooks";
import { get, getFile, route } from "../api/client";
import type { Community, CommunityMap, GraphInfo, Job, Queries, Subgraph } from "../api/types";
import { largestDrawnWhole, leaderOf } from "../drawing/scene";
import { useAddress, wholeNumber } from "../state/address";
import { useLoad } from "../state/hooks";
import { CommunityLink, ResultView } from "../views/ResultView";
import { Notes, Problem } from "../widgets/Notice";
import { VertexFinder } from "../widgets/VertexFinder";
import { shorten } from "../words";
import { searchLink } from "./GraphStage";

/** The way to any community, also one that is too small for the map. */
function Lookup({ graph, job, map }: { graph: GraphInfo; job: Job; map: CommunityMap }) {
  const [vertex, setVertex] = useState<string>();
  const query = { vertex, level: map.level, members: false, maxCommunities: 100, maxMembers: 6 } satisfies Queries["getJobResult"];
  const found = useLoad(
    (signal) => (vertex === undefined ? undefined : get<{ communities: Community[] }>(route`jobs/${job.id}/result`, query, signal)),
    [vertex, map],
  );
  return (
    <>
      <VertexFinder graph={graph} title="Find a vertex's community" onChoose={setVertex} />
      <Problem text={found.error} />
      {found.value && !found.busy && (
        <section class="notice">
          <h3>
            {shorten(vertex ?? "", 80)} is in {found.value.communities.length === 0 && "no community"}
          </h3>
          {found.value.communities.map((community) => (
            <CommunityLink key={community.id} map={map} around={vertex} {...community} />
          ))}
        </section>
      )}
    </>
  );
}

export function JobResult({ graph, job }: { graph: GraphInfo; job: Job }) {
  const address = useAddress();
  const [wanted, limit] = [wholeNumber(address, "level"), wholeNumber(address, "largest")];
  const { value: map, error, busy } = useLoad((signal) => get<CommunityMap>(route`jobs/${job.id}/map`, { level: wanted, limit }, signal), [wanted, limit]);
  if (!map) {
    return (
      <>
        <section class="stage" aria-label="Picture" aria-busy={busy} />
        <div class="report">
          <Problem text={error} />
        </div>
      </>
    );
  }
  const { level } = map;

  // A very long name would not fit a request's line.
  const startOf = (community: number) => [address.get("around") ?? leaderOf(map, community)].find((name) => name !== undefined && name.length < 400);
  const cut = (community: number | undefined, signal: AbortSignal) =>
    get<Subgraph>(
      route`jobs/${job.id}/subgraph`,
      community === undefined ? { level, limit: largestDrawnWhole } : { level, community, around: startOf(community), limit: 300, fringe: 40 },
      signal,
    );
  const finder = (
    <>
      <Notes notes={job.notes} />
      <Lookup graph={graph} job={job} map={map} />
    </>
  );
  const table = () => getFile(route`jobs/${job.id}/result`, { format: "csv", level } satisfies Queries["getJobResult"]);
  return <ResultView graphName={graph.name} map={map} busy={busy} cut={cut} live={{ job: job.id, linkOf: searchLink, table, finder }} />;
}
