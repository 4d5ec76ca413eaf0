import { useEffect, useState } from "preact/hooks";
import { dark, light, type Theme } from "../drawing/colours";

export interface Loaded<T> {
  /** The last value stays while the next is loaded, so that the page does not flicker. */
  value?: T;
  /** The value, unless it is that of earlier inputs. */
  fresh?: T;
  error?: string;
  busy: boolean;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Loads again whenever an input changes, and drops the load before. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T> | undefined, inputs: unknown[]): Loaded<T> {
  const [state, setState] = useState<{ value?: T; error?: string; inputs?: unknown[] }>({});
  useEffect(() => {
    const controller = new AbortController();
    const finish = (outcome: { value?: T; error?: string }) => controller.signal.aborted || setState({ ...outcome, inputs });
    Promise.resolve(load(controller.signal)).then(
      (value) => finish({ value }),
      (error) => finish({ error: messageOf(error) }),
    );
    return () => controller.abort();
  }, inputs);
  const busy = !inputs.every((input, i) => state.inputs && Object.is(input, state.inputs[i])) || !state.inputs;
  return busy ? { value: state.value, busy } : { value: state.value, fresh: state.value, error: state.error, busy };
}

/** For what a button sets off. */
export function useAction() {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const run = (action: () => Promise<unknown>) => {
    setState({ busy: true });
    action().then(
      () => setState({ busy: false }),
      (error) => setState({ busy: false, error: messageOf(error) }),
    );
  };
  return { ...state, run, forget: () => setState({ busy: state.busy }) };
}

/** A number to give as an input of a load, and a way to change it when the server's answer will have changed. */
export function useRevision(): [revision: number, advance: () => void] {
  const [revision, setRevision] = useState(0);
  return [revision, () => setRevision((last) => last + 1)];
}

export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await new Promise((resume) => setTimeout(resume, milliseconds));
  signal.throwIfAborted();
}

const darkness = matchMedia("(prefers-color-scheme: dark)");

export function useTheme(): Theme {
  const [isDark, setDark] = useState(darkness.matches);
  useEffect(() => {
    const update = () => setDark(darkness.matches);
    darkness.addEventListener("change", update);
    return () => darkness.removeEventListener("change", update);
  }, []);
  return isDark ? dark : light;
}
