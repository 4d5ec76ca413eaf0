// The parts of a vertex's panel that the tabs share.
import { useMemo } from "preact/hooks";
import { verticesOfJob } from "../api/tables";
import type { GraphInfo } from "../api/types";
import { listRuns, titleOfRun } from "../runs/runs";
import { link, useAddress } from "../state/address";
import { useLoad } from "../state/hooks";
import { noFilter } from "../views/lens";
import { Memberships } from "../views/Memberships";
import { VertexPanel } from "../views/VertexPanel";

/** The search keeps its method and options, but for those that were chosen for other seeds. */
export const seedFields = (seeds: string[]) => ({
  ...noFilter,
  tab: "search",
  seed: seeds,
  "option.scale": null,
  "option.size": null,
  vertex: null,
});

export function SearchFrom({ name }: { name: string }) {
  return (
    <a class="button primary" href={link(seedFields([name]))}>
      Search from here
    </a>
  );
}

/** A vertex's communities in the run that was open last, or else in the version's latest. */
export function InLastRun({ graph, name }: { graph: GraphInfo; name: string }) {
  const open = useAddress().get("job");
  const runs = useLoad((signal) => listRuns(graph, signal), [graph]).fresh?.filter(
    (job) => job.state === "succeeded" && job.version === graph.version,
  );
  const job = runs?.find(({ id }) => id === open) ?? runs?.[0];
  const source = useMemo(() => job && verticesOfJob(job.id), [job]);
  return job && source ? (
    <>
      <p class="muted">In the run {titleOfRun(job)}:</p>
      <Memberships name={name} source={source} job={job.id} />
    </>
  ) : null;
}

export function GraphVertex({ graph }: { graph: GraphInfo }) {
  return <VertexPanel actions={({ name }) => <SearchFrom name={name} />}>{(name) => <InLastRun graph={graph} name={name} />}</VertexPanel>;
}
