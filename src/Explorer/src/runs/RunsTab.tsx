import { useEffect } from "preact/hooks";
import { get, put, remove, route } from "../api/client";
import { communitiesOfJob } from "../api/tables";
import type { GraphInfo, Job, Method } from "../api/types";
import { go, link, useAddress } from "../state/address";
import { useAction, useLoad, useRevision } from "../state/hooks";
import { useRefusal } from "../state/key";
import { own, pageOf } from "../state/paging";
import { Draft } from "../widgets/Draft";
import { Problem, Refusal } from "../widgets/Notice";
import { RemoveButton } from "../widgets/RemoveButton";
import { type Column, Table } from "../widgets/Table";
import { communities, moment, number, percent, reword, shorten } from "../words";
import { Comparison } from "./Comparison";
import { describeOptions, isActive, listRuns, runLink, titleOfRun } from "./runs";

const pollingPause = 1000;

const secondsOf = ({ started, finished }: Job) => (started && finished ? (Date.parse(finished) - Date.parse(started)) / 1000 : null);

function Outcome({ job }: { job: Job }) {
  const { id, state, progress, error } = job;
  const figures = useLoad((signal) => (state === "succeeded" ? communitiesOfJob(id)({ limit: 0 }, signal) : undefined), [id, state]);
  if (state === "running") return <>running, {percent(progress.fraction)}</>;
  if (error && state === "failed") return <>failed: {shorten(reword(error.message), 200)}</>;
  if (!figures.fresh) return <span aria-busy={figures.busy}>{state}</span>;
  const { total, standardModularity } = figures.fresh;
  return <>{communities(total) + (standardModularity === null ? "" : `, modularity ${number(standardModularity)}`)}</>;
}

export function RunsTab({ graph }: { graph: GraphInfo }) {
  const address = useAddress();
  const [revision, reload] = useRevision();
  const { value: jobs, error } = useLoad((signal) => listRuns(graph, signal), [graph, revision]);
  const methods = useLoad((signal) => get<Method[]>("methods/detect", {}, signal), []).value;
  const [labelling, refusal] = [useAction(), useRefusal("analyse")];
  useEffect(() => {
    const timer = jobs?.some(isActive) ? setTimeout(reload, pollingPause) : undefined;
    return () => clearTimeout(timer);
  }, [jobs]);

  const chosen = address.getAll("compare").flatMap((id) => jobs?.find((job) => job.id === id && job.state === "succeeded") ?? []);
  const [first, second] = chosen;
  const tick = (job: Job, isOn: boolean) =>
    go({ compare: [...chosen.filter((one) => one.id !== job.id), ...(isOn ? [job] : [])].slice(-2).map(({ id }) => id) });
  const drop = async (job: Job) => {
    await remove(route`jobs/${job.id}`);
    if (address.get("job") === job.id) location.replace(link({ job: null, level: null, community: null }));
    reload();
  };
  const columns: Column<Job>[] = [
    {
      title: "Compare",
      cell: (job) => (
        <label class="tick">
          <input
            type="checkbox"
            aria-label={`Compare ${titleOfRun(job)}`}
            disabled={job.state !== "succeeded"}
            checked={chosen.some(({ id }) => id === job.id)}
            onChange={(event) => tick(job, event.currentTarget.checked)}
          />
        </label>
      ),
    },
    { title: "Method", order: { sort: "method" }, cell: (job) => <a href={runLink(job)}>{job.method}</a> },
    {
      title: "Label",
      order: { sort: "label" },
      cell: (job) => (
        <Draft
          aria-label={`Label of ${job.method} at ${moment(job.created)}`}
          placeholder={refusal ? "" : "Add a label"}
          maxLength={200}
          disabled={Boolean(refusal)}
          value={job.label ?? ""}
          onCommit={(label) => labelling.run(() => put(route`jobs/${job.id}/label`, { label }).then(reload))}
        />
      ),
    },
    { title: "Options", wraps: true, cell: (job) => describeOptions(job, methods) || <span class="muted">defaults</span> },
    { title: "Outcome", wraps: true, cell: (job) => <Outcome job={job} /> },
    { title: "Version", isNumber: true, order: { sort: "version", descending: true }, cell: (job) => job.version },
    { title: "Started", order: { sort: "created", descending: true }, cell: (job) => moment(job.created) },
    { title: "Seconds", isNumber: true, order: { sort: "seconds" }, cell: (job) => number(secondsOf(job)) },
    {
      title: "Actions",
      cell: (job) => (
        <RemoveButton
          need="analyse"
          what={`the run ${titleOfRun(job)}`}
          consequence={isActive(job) ? "It is stopped, and leaves no result." : "Its result goes with it."}
          remove={() => drop(job)}
        />
      ),
    },
  ];
  const keyOf = (job: Job, sort = "") =>
    own({ method: job.method, label: job.label, version: job.version, created: Date.parse(job.created), seconds: secondsOf(job) }, sort);
  return (
    <>
      <section>
        <h2>Runs</h2>
        <Problem text={labelling.error ?? error} />
        {jobs?.length === 0 && (
          <p>
            There are none yet. Start one under <a href={link({ tab: "communities", job: null })}>Communities</a>.
          </p>
        )}
        {jobs?.[0] && (
          <>
            <p class="muted">
              Tick two to compare them. Modularity is at resolution 1, whatever a run's own, so higher is better on the same vertices.
            </p>
            <Refusal need="analyse" />
            <Table
              name="Runs"
              id={`runs ${graph.id}`}
              inputs={[jobs]}
              load={async (page) => pageOf(jobs, page, (job) => keyOf(job, page.sort))}
              columns={() => columns}
              keyOf={(job) => job.id}
              order={{ sort: "created", descending: true }}
              rowsEach={10}
            />
          </>
        )}
      </section>
      {first && second && <Comparison key={`${first.id} ${second.id}`} first={first} second={second} methods={methods} />}
    </>
  );
}
