import { useEffect, useState } from "preact/hooks";
import { get, post, route, type Values } from "../api/client";
import type { GraphInfo, Job, Method } from "../api/types";
import { go, useAddress } from "../state/address";
import { messageOf, useAction, useLoad } from "../state/hooks";
import { chooseMethod, MethodForm } from "../widgets/MethodForm";
import { Notes, Problem } from "../widgets/Notice";
import { GraphStage } from "./GraphStage";
import { JobResult } from "./JobResult";

const isActive = (job: Job) => job.state === "queued" || job.state === "running";

const open = (job: Job) => go({ job: job.id, version: job.version, level: null, community: null, picture: null });

const timeOf = (date: Date) => date.toLocaleString([], date.toDateString() === new Date().toDateString() ? { timeStyle: "short" } : { dateStyle: "short" });

/** The form starts from the options of the job that is shown. Pictures are better with descriptions. */
function valuesOf(job?: Job, method?: Method): Values {
  const changed = method?.options.filter(({ name, default: usual }) => (job?.options[name] ?? usual) !== usual) ?? [];
  return { describe: "true", ...Object.fromEntries(changed.map(({ name }) => [name, [job?.options[name]].flat().join("\n")])) };
}

/** Follows a job until it ends. A job outlives its server's restart, so once it has been seen, a failed request is tried again. */
function useJob(id: string | null): { job?: Job; error?: string } {
  const [state, setState] = useState<{ id?: string; job?: Job; error?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    const follow = async (id: string) => {
      let job: Job | undefined;
      do {
        let error: string | undefined;
        try {
          job = await get<Job>(route`jobs/${id}`, { wait: job ? 0.4 : 0 }, controller.signal);
        } catch (failure) {
          error = messageOf(failure);
        }
        if (controller.signal.aborted) return;
        setState({ id, job, error });
        if (error) await new Promise((resume) => setTimeout(resume, 2000));
      } while (job && isActive(job));
    };
    if (id !== null) void follow(id);
    return () => controller.abort();
  }, [id]);
  return state.id === id ? state : {};
}

function Progress({ job }: { job: Job }) {
  const { run, error } = useAction();
  return (
    <>
      <h2>
        {job.method} {isActive(job) ? `is ${job.state}` : job.state === "cancelled" ? "was cancelled" : job.state}
      </h2>
      {isActive(job) && (
        <>
          <div class="inline">
            <progress aria-label="Progress" value={job.progress.fraction} />
            <button type="button" onClick={() => run(() => post(route`jobs/${job.id}/cancel`, {}))}>
              Cancel
            </button>
          </div>
          <p class="muted">{job.progress.phase}</p>
        </>
      )}
      <Problem text={error ?? job.error?.message} />
      <Notes notes={job.notes} />
    </>
  );
}

function EarlierJobs({ graph, shown }: { graph: GraphInfo; shown?: Job }) {
  const jobs = useLoad((signal) => get<Job[]>("jobs", {}, signal), [graph, shown?.id, shown?.state]).value?.filter((job) => job.graphId === graph.id) ?? [];
  const describe = ({ method, version, state, created }: Job) => `${method}, v${version}, ${state === "succeeded" ? timeOf(new Date(created)) : state}`;
  return jobs.every((job) => job.id === shown?.id) ? null : (
    <label class="field">
      Jobs
      <select value={shown?.id ?? ""} onChange={(event) => jobs.filter((job) => job.id === event.currentTarget.value).forEach(open)}>
        {!shown && <option value="">Open an earlier one</option>}
        {jobs.toReversed().map((job) => (
          <option key={job.id} value={job.id}>
            {describe(job)}
          </option>
        ))}
      </select>
    </label>
  );
}

export function JobTab({ graph }: { graph: GraphInfo }) {
  const id = useAddress().get("job");
  const { job, error } = useJob(id);
  const methods = useLoad((signal) => get<Method[]>("methods/detect", {}, signal), []);
  const [form, setForm] = useState<{ method: string; values: Values }>();
  const method = chooseMethod(methods.value ?? [], form?.method ?? job?.method ?? null);
  const values = form?.values ?? valuesOf(job, method);
  const starting = useAction();
  const start = async () =>
    open(await post<Job>(route`graphs/${graph.name}/jobs`, { method: method?.name, version: graph.version }, undefined, method?.options, values));
  return (
    <>
      <form
        class="controls"
        onSubmit={(event) => {
          event.preventDefault();
          if (!starting.busy) starting.run(start);
        }}
      >
        {methods.value && (
          <MethodForm methods={methods.value} method={method} values={values} onChange={(name, changed) => setForm({ method: name, values: changed })} />
        )}
        <button type="submit" class="primary" disabled={!method}>
          Find all communities
        </button>
        <Problem text={starting.error ?? methods.error} />
        <EarlierJobs graph={graph} shown={job} />
      </form>
      {job?.state === "succeeded" ? (
        <JobResult key={job.id} graph={graph} job={job} />
      ) : (
        <>
          {id === null ? <GraphStage graph={graph} /> : <section class="stage" aria-label="Picture" aria-busy={job ? isActive(job) : !error} />}
          <div class="report">
            <Problem text={error} />
            {job && <Progress job={job} />}
          </div>
        </>
      )}
    </>
  );
}
