// A run is what the API calls a job.
import { useEffect, useState } from "preact/hooks";
import { get, Refused, route, type Values } from "../api/client";
import type { GraphInfo, Job, Method, Queries } from "../api/types";
import { link } from "../state/address";
import { messageOf } from "../state/hooks";
import { label, moment, shorten } from "../words";

export const isActive = (job: Job) => job.state === "queued" || job.state === "running";

/** Those of all the graph's versions, the latest first. */
export async function listRuns(graph: GraphInfo, signal: AbortSignal): Promise<Job[]> {
  const query = { graph: graph.name, newestFirst: true } satisfies Queries["listJobs"];

  // A graph that was removed may have had the same name.
  return (await get<Job[]>("jobs", query, signal)).filter((job) => job.graphId === graph.id);
}

export const runLink = (job: Job, view: { level?: number | null; community?: number } = {}) =>
  link({
    ...{ level: null, community: null, around: null, picture: null, list: null, largest: null, vertex: null },
    ...{ graph: job.graph, version: job.version, tab: "communities", job: job.id, ...view },
  });

/** The options in which a run differs from its method's defaults. */
export function optionsOf(job: Job, methods: Method[] = []): Values {
  const declared = methods.find(({ name }) => name === job.method)?.options ?? [];
  const changed = declared.filter(({ name, default: usual }) => name !== "label" && (job.options[name] ?? usual) !== usual);
  return Object.fromEntries(changed.map(({ name }) => [name, [job.options[name]].flat().join("\n")]));
}

/** The page starts nearly every run with `describe`, so that is left out. */
export function describeOptions(job: Job, methods?: Method[]): string {
  const word = ([name, value]: [string, string]) =>
    `${label(name).toLowerCase()}${value === "true" ? "" : ` ${shorten(value.replaceAll("\n", ", "), 60)}`}`;
  const { describe: _, ...options } = optionsOf(job, methods);
  return Object.entries(options).map(word).join("; ");
}

export const titleOfRun = (job: Job) => (job.label ? shorten(job.label, 80) : `${job.method} at ${moment(job.created)}`);

/**
 * Follows a job until it ends or is deleted.
 * A job outlives its server's restart, so once it has been seen, a failed request is tried again.
 */
export function useJob(id: string | null): { job?: Job; error?: string } {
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
          const isGone = failure instanceof Refused && failure.status === 404;
          error = isGone && job ? "This run has been removed." : messageOf(failure);
          job = isGone ? undefined : job;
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
