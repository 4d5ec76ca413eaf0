import type { Option, Subgraph } from "./types";

export type Query = Record<string, string | number | boolean | undefined>;

/** Options as they were typed, by name. One that is absent has its default, and a list has a name on each line. */
export type Values = Record<string, string>;

const keyItem = "coterie-key";

/** Fired on the window when the server refuses the key. */
export const keyRefused = "coterie-key-refused";

/** The key lasts as long as the tab, and is never in the address. */
export const key = {
  read: () => sessionStorage.getItem(keyItem),
  write: (text: string | null) => (text === null ? sessionStorage.removeItem(keyItem) : sessionStorage.setItem(keyItem, text)),
};

const unreachable = "The server cannot be reached.";

function credentials(): Record<string, string> {
  const text = key.read();
  return text === null ? {} : { Authorization: `Bearer ${text}` };
}

/** A path, with each value escaped. */
export const route = (parts: TemplateStringsArray, ...values: string[]) => String.raw(parts, ...values.map(encodeURIComponent));

// Relative, so that the page also works under a proxy's prefix.
function address(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return `v1/${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** The server's answer to a request that it will not meet. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    detail = `The server answered with status ${status}.`,
  ) {
    super(detail);
  }
}

function refusal(status: number, body: string): Refused {
  if (status === 401) dispatchEvent(new Event(keyRefused));
  try {
    return new Refused(status, JSON.parse(body).detail);
  } catch {
    return new Refused(status);
  }
}

async function send(url: string, request: RequestInit): Promise<Response> {
  const response = await fetch(url, { ...request, headers: { ...request.headers, ...credentials() } }).catch((cause) =>
    Promise.reject(new Error(unreachable, { cause })),
  );
  if (!response.ok) throw refusal(response.status, await response.text());
  return response;
}

export const get = async <T>(path: string, query?: Query, signal?: AbortSignal): Promise<T> =>
  (await send(address(path, query), { signal })).json();

type Triple = [source: number, target: number, weight: number];

/** Asks for the edges as triples, which take a third of the bytes. A server that does not know them sends objects. */
export async function getSubgraph(path: string, { query, body }: { query?: Query; body?: object }, signal: AbortSignal): Promise<Subgraph> {
  const request = { method: body ? "POST" : "GET", body: JSON.stringify(body), headers: { Prefer: "edges=triples" }, signal };
  const answer: Omit<Subgraph, "edges"> & { edges: (Triple | Subgraph["edges"][number])[] } = await (
    await send(address(path, query), request)
  ).json();
  const edges = answer.edges.map((edge) => (Array.isArray(edge) ? { source: edge[0], target: edge[1], weight: edge[2] } : edge));
  return { ...answer, edges };
}

export const getFile = async (path: string, query: Query): Promise<Blob> => (await send(address(path, query), {})).blob();

export const put = (path: string, fields: object) => send(address(path), { method: "PUT", body: JSON.stringify(fields) });

export const remove = (path: string) => send(address(path), { method: "DELETE" });

export async function post<T>(path: string, fields: object, signal?: AbortSignal, options: Option[] = [], values: Values = {}): Promise<T> {
  // A number goes as it was typed, since a double cannot hold every random seed. The server says what is wrong with any other text.
  const isLiteral = (option: Option, text: string) =>
    option.kind !== "text" && /^(true|false|-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)$/.test(text);
  const members = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `"${name}":${JSON.stringify(value)}`));
  for (const option of options) {
    if (option.kind === "names") {
      const names = values[option.name]?.split("\n").filter(Boolean) ?? [];
      if (names.length > 0) members.push(`"${option.name}":${JSON.stringify(names)}`);
      continue;
    }
    const text = values[option.name]?.trim();
    const numeric = text?.replace(/^(-?)\./, "$10.") ?? "";
    if (text) members.push(`"${option.name}":${isLiteral(option, numeric) ? numeric : JSON.stringify(text)}`);
  }
  return (await send(address(path), { method: "POST", body: `{${members.join(",")}}`, signal })).json();
}

export interface Upload {
  method: "PUT" | "POST";
  path: string;
  file: Blob;
  query: Query;
  /** Fail rather than add a version to a graph that has the name already. */
  onlyNew?: boolean;
  signal?: AbortSignal;
  /** The share that has been sent. */
  onProgress?: (share: number) => void;
}

/** Only XMLHttpRequest reports how much has been sent. */
export function upload<T>({ method, path, file, query, onlyNew, signal, onProgress }: Upload): Promise<T> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, address(path, query));
    for (const [name, value] of Object.entries({ ...credentials(), ...(onlyNew && { "If-None-Match": "*" }) }))
      request.setRequestHeader(name, value);
    request.upload.onprogress = (event) => onProgress?.(event.loaded / (event.total || 1));
    request.onload = () =>
      request.status < 300 ? resolve(JSON.parse(request.responseText)) : reject(refusal(request.status, request.responseText));
    request.onerror = () => reject(new Error(`${unreachable} Or it has refused the file before all was sent, or the file cannot be read.`));
    request.onabort = () => reject(new Error("The upload was cancelled."));
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
