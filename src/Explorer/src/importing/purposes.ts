// What a file can become, and what each of those would do to a stored graph.
import type { Values } from "../api/client";
import type { GraphInfo } from "../api/types";
import { count, label, shorten } from "../words";
import { nameFor } from "./names";
import { listsVertices, type Preview, read } from "./preview";

export type Purpose = "graph" | "version" | "append" | "attributes";

/** A file that the user has handed over. */
export interface Offer {
  file: File;
  /** The graph that was open. */
  graph?: string;
  /** If the user has said. */
  purpose?: Purpose;
}

export const purposes: Record<Purpose, { choice: (graph: string) => string; action: string }> = {
  graph: { choice: () => "A new graph", action: "Import" },
  version: { choice: (graph) => `A new version of ${graph}`, action: "Add a version" },
  append: { choice: (graph) => `More rows for ${graph}`, action: "Append the rows" },
  attributes: { choice: (graph) => `Attributes of the vertices of ${graph}`, action: "Add the attributes" },
};

/** Only an import can change these. */
export const fixedForAppends = ["window", "repeats", "twoMode", "attributeTypes", "termSeparator", "noIndex", "keepAttributes"];

export const columnOptions = ["sourceColumn", "targetColumn", "weightColumn", "timeColumn"];

/** The options that a purpose starts from: for edges of a stored graph, how that was read. */
export function startingValues(purpose: Purpose, graph?: GraphInfo): Values {
  if (!graph || purpose === "graph" || purpose === "attributes") return {};
  const given = Object.entries(graph.reading ?? {}).filter(([name, value]) => value !== null && (value !== false || name === "header"));
  const keeps = purpose === "version" && graph.attributes.length > 0;
  return { ...Object.fromEntries(given.map(([name, value]) => [name, `${value}`])), ...(keeps && { keepAttributes: "true" }) };
}

/** @param graph The one that is open, or else the one that has the file's name. */
export async function guessPurpose({ file, purpose }: Offer, graph: GraphInfo | undefined, signal: AbortSignal): Promise<Purpose> {
  if (purpose || !graph) return purpose ?? "graph";
  const { cells, error } = await read(file, {}, signal);
  const titles = cells?.columns.map((column) => column.name) ?? [];
  const hasSameName = nameFor(file) === graph.name;
  const hasSameEnds = [graph.reading?.sourceColumn, graph.reading?.targetColumn].every((title) => title && titles.includes(title));
  if (cells && !hasSameEnds && (titles[0] !== null || !hasSameName) && (await listsVertices(graph, cells, error !== undefined, signal)))
    return "attributes";
  if (hasSameName) return "version";
  return hasSameEnds && graph.reading?.timeColumn ? "append" : "graph";
}

const listed = (names: string[]) => shorten(names.join(", "), 200);

function lossesOfVersion(graph: GraphInfo, values: Values, found?: Preview): (string | false)[] {
  const before = startingValues("version", graph);
  const rules = ["where", "timeColumn", "window", "repeats", "twoMode"].filter(
    (name) => before[name] && (values[name] ?? "false") === "false",
  );
  const attributes = graph.attributes.map(({ name }) => name);
  return [
    `The new version drops the ${count(graph.edges, "edge")} of version ${graph.version}, with any appends and edits, for this file's.`,
    attributes.length > 0 &&
      (values.keepAttributes === "true"
        ? "Vertices that the file lacks are dropped with their attributes."
        : `It drops the attributes ${listed(attributes)}. “Keep attributes” carries them over.`),
    graph.weighted && found?.weighted === false && values.repeats !== "count" && "It drops the weights: every edge will weigh 1.",
    ...rules.map((name) => `It drops “${label(name)}”, which was ${before[name] === "true" ? "on" : `'${before[name]}'`}.`),
  ];
}

function lossesOfAppend({ reading, newestTime }: GraphInfo, values: Values): (string | false)[] {
  const end = newestTime ? `, which is now ${newestTime.slice(0, 16).replace("T", " ")} UTC` : "";
  return [
    Boolean(reading?.window) && `The graph keeps the ${reading?.window} before its newest time${end}. Later rows push the oldest out.`,
    Boolean(values.where) && `Rows that do not meet '${values.where}' are left out.`,
    reading?.repeats === "last" && "A pair's new row replaces its weight.",
  ];
}

function lossesOfAttributes(graph: GraphInfo, values: Values, cells?: Preview): (string | false)[] {
  const titles = cells?.columns.map(({ name }) => name?.toLowerCase()) ?? [];
  const lost = graph.attributes.map(({ name }) => name).filter((name) => values.replace === "true" || titles.includes(name.toLowerCase()));
  return [lost.length > 0 && `It drops the present values of ${listed(lost)}.`];
}

/** What storing the file would take from the graph's latest version. */
export function lossesOf(purpose: Purpose, graph: GraphInfo, values: Values, found?: Preview): string[] {
  const losses = { graph: () => [], version: lossesOfVersion, append: lossesOfAppend, attributes: lossesOfAttributes }[purpose];
  return losses(graph, values, found).filter((text) => text !== false);
}
