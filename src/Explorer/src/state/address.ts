// Whatever decides what is shown lives after the # of the address, so that a view can be shared and Back works, in a plot file too.
import { useEffect, useState } from "preact/hooks";

/** Null takes a field out. */
export type Changes = Record<string, string | number | string[] | null>;

const current = () => new URLSearchParams(location.hash.replace(/^#\/?/, ""));

export function useAddress(): URLSearchParams {
  const [, setHash] = useState(location.hash);
  useEffect(() => {
    const update = () => setHash(location.hash);
    update();
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return current();
}

/** The slash tells assistive tools that it leads to another view, and not to a place in this one. */
export function link(changes: Changes, fields = current()): string {
  for (const [name, value] of Object.entries(changes)) {
    fields.delete(name);
    for (const one of value === null ? [] : [value].flat()) fields.append(name, String(one));
  }
  return `#/${fields}`;
}

/** A link that keeps nothing of the present view. */
export const freshLink = (fields: Changes) => link(fields, new URLSearchParams());

export function go(changes: Changes): void {
  location.hash = link(changes);
}

export function wholeNumber(address: URLSearchParams, name: string): number | undefined {
  const text = address.get(name) ?? "";
  return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}
