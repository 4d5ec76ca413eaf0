import { useEffect, useId, useLayoutEffect, useState } from "preact/hooks";
import { get, post, route, type Values } from "../api/client";
import type { GraphInfo, Job, Method } from "../api/types";
import { describeOptions, isActive, listRuns, optionsOf, runLink, titleOfRun, useJob } from "../runs/runs";
import { go, link, useAddress } from "../state/address";
import { useAction, useLoad } from "../state/hooks";
import { useRefusal } from "../state/key";
import { EmptyStage, Exhibit } from "../views/Exhibit";
import { chooseMethod, MethodForm } from "../widgets/MethodForm";
import { Notes, Problem, Refusal } from "../widgets/Notice";
import { VertexFinder } from "../widgets/VertexFinder";
import { GraphExhibit } from "./GraphExhibit";
import { GraphVertex } from "./GraphVertex";
import { JobResult } from "./JobResult";

function Progress({ job }: { job: Job }) {
  const [{ run, error }, refusal] = [useAction(), useRefusal("analyse")];
  return (
    <div class="report">
      <h2>
        {job.method} {isActive(job) ? `is ${job.state}` : job.state === "cancelled" ? "was cancelled" : job.state}
      </h2>
      {isActive(job) && (
        <>
          <div class="inline">
            <progress aria-label="Progress" value={job.progress.fraction} />
            <button type="button" disabled={Boolean(refusal)} onClick={() => run(() => post(route`jobs/${job.id}/cancel`, {}))}>
              Cancel
            </button>
          </div>
          <p class="muted">{job.progress.phase}</p>
        </>
      )}
      <Problem text={error} />
      <Notes notes={job.notes} />
    </div>
  );
}

function EarlierRuns({ graph, id, state, methods }: { graph: GraphInfo; id: string | null; state?: string; methods?: Method[] }) {
  const jobs = useLoad((signal) => listRuns(graph, signal), [graph, id, state]).value ?? [];
  const describe = (job: Job) =>
    [titleOfRun(job), describeOptions(job, methods), `version ${job.version}`, job.state !== "succeeded" && job.state]
      .filter(Boolean)
      .join(" · ");
  const field = useId();
  const isListed = jobs.some((job) => job.id === id);
  const open = (chosen: string) => location.assign(jobs.filter((job) => job.id === chosen).map((job) => runLink(job))[0] ?? link({}));
  return jobs.every((job) => job.id === id) ? null : (
    <div class="field">
      <label for={field}>Run</label>
      <select id={field} value={isListed ? `${id}` : ""} onChange={(event) => open(event.currentTarget.value)}>
        {!isListed && <option value="">Open an earlier one</option>}
        {jobs.map((job) => (
          <option key={job.id} value={job.id}>
            {describe(job)}
          </option>
        ))}
      </select>
    </div>
  );
}

/** The form shows the options of the run that is open, until they are changed. */
function JobForm({ graph, id, job }: { graph: GraphInfo; id: string | null; job?: Job }) {
  const methods = useLoad((signal) => get<Method[]>("methods/detect", {}, signal), []);
  const [form, setForm] = useState<{ method: string; values: Values }>();
  const [starting, refusal] = [useAction(), useRefusal("analyse")];
  useLayoutEffect(() => {
    setForm(undefined);
    starting.forget();
  }, [id]);
  const method = chooseMethod(methods.value ?? [], form?.method ?? job?.method ?? null);

  // Pictures are better with descriptions.
  const values = form?.values ?? { describe: "true", ...(job && optionsOf(job, methods.value)) };
  const start = async () => {
    const fields = { method: method?.name, version: graph.version };
    location.assign(runLink(await post<Job>(route`graphs/${graph.name}/jobs`, fields, undefined, method?.options, values)));
  };
  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!starting.busy) starting.run(start);
        }}
      >
        {methods.value && (
          <MethodForm
            methods={methods.value}
            method={method}
            values={values}
            onChange={(name, changed) => setForm({ method: name, values: changed })}
          />
        )}
        <button type="submit" class="primary" disabled={!method || Boolean(refusal)}>
          Find all communities
        </button>
        <Refusal need="analyse" />
        <Problem text={starting.error ?? methods.error} />
      </form>
      <EarlierRuns graph={graph} id={id} state={job?.state} methods={methods.value} />
    </>
  );
}

function JobView({ graph, job, error }: { graph: GraphInfo; job?: Job; error?: string }) {
  const isForeign = job !== undefined && job.graphId !== graph.id;
  const isOfOtherVersion = job !== undefined && !isForeign && job.version !== graph.version;

  // A run is shown under its own version, whatever the link said.
  useEffect(() => {
    if (isOfOtherVersion) location.replace(link({ version: job.version }));
  }, [isOfOtherVersion]);
  if (job?.state === "succeeded" && !isForeign && !isOfOtherVersion) return <JobResult key={job.id} graph={graph} job={job} />;
  const owner = job?.graph === graph.name ? "an earlier graph of this name, which has been removed" : `the graph ${job?.graph}`;
  const problem = isForeign ? `This run belongs to ${owner}.` : (error ?? job?.error?.message);
  const stage = (
    <EmptyStage busy={!problem && (!job || isActive(job) || isOfOtherVersion)} problem={problem}>
      {isForeign && job.graph !== graph.name && <a href={runLink(job)}>Open it there</a>}{" "}
      <a href={link({ job: null, level: null, community: null })}>Close this run</a>
    </EmptyStage>
  );
  return (
    <>
      {job && !isForeign && job.state !== "succeeded" && <Progress job={job} />}
      <Exhibit picture={stage} />
    </>
  );
}

export function JobTab({ graph }: { graph: GraphInfo }) {
  const id = useAddress().get("job");
  const { job, error } = useJob(id);
  const own = job?.graphId === graph.id ? job : undefined;
  return (
    <>
      <div class="controls">
        <JobForm graph={graph} id={id} job={own} />
        {own?.state === "succeeded" && <VertexFinder title="Find a vertex's community" onChoose={(vertex) => go({ vertex })} />}
      </div>
      {id === null ? (
        <>
          <GraphExhibit graph={graph} />
          <GraphVertex graph={graph} />
        </>
      ) : (
        <JobView graph={graph} job={job} error={error} />
      )}
    </>
  );
}
