import { Refused, upload, type Values } from "../api/client";
import { verticesOfGraph } from "../api/tables";
import type { FilePreview, GraphInfo } from "../api/types";
import { messageOf } from "../state/hooks";

/** Up to here the whole file is sent, so that the notes on a filter or a window are about all of it. */
const largestSentWhole = 32 << 20;
const largestSent = 256 << 20;
const headBytes = 2 << 20;

/** The first lines, if the file is plain text. */
async function headOf(file: File): Promise<Blob | undefined> {
  const bytes = new Uint8Array(await file.slice(0, headBytes).arrayBuffer());
  const end = bytes.lastIndexOf(10) + 1;
  return end > 0 && !bytes.includes(0) ? file.slice(0, end) : undefined;
}

export interface Preview extends FilePreview {
  isOfHead: boolean;
}

export async function preview(file: File, values: Values, signal: AbortSignal): Promise<Preview> {
  const send = (content: Blob) =>
    upload<FilePreview>({ method: "POST", path: "previews", file: content, query: { ...values, fileName: file.name }, signal });
  const head = file.size > largestSentWhole ? await headOf(file) : undefined;

  // Only a table can be read from its first lines alone.
  const ofHead = head && (await send(head).catch(() => undefined));
  if (ofHead?.columns[0]) return { ...ofHead, isOfHead: true };
  if (file.size <= largestSent) return { ...(await send(file)), isOfHead: false };
  if (head && ofHead === undefined && /\.(csv|tsv|txt|edges)$/i.test(file.name)) await send(head);
  throw new Error("The file is too large for a preview, but it can still be imported.");
}

/** The columns and first rows of a table, also one that cannot be read as edges. */
export function peek(file: File, { header, separator }: Values, signal: AbortSignal): Promise<Preview | undefined> {
  const values = {
    sourceColumn: "1",
    targetColumn: "2",
    unweighted: "true",
    badRows: "skip",
    ...(header && { header }),
    ...(separator && { separator }),
  };
  return preview(file, values, signal).then(
    (found) => (found.columns.length > 0 ? found : undefined),
    () => undefined,
  );
}

/** What the options make of the file. If that is an error, the table's cells are still there to help with mending it. */
export async function read(file: File, values: Values, signal: AbortSignal): Promise<{ found?: Preview; cells?: Preview; error?: string }> {
  try {
    const found = await preview(file, values, signal);
    return { found, cells: found.columns.length > 0 ? found : undefined };
  } catch (error) {
    return { error: messageOf(error), cells: error instanceof Refused ? await peek(file, values, signal) : undefined };
  }
}

/** Whether a table has one column of the graph's vertices, each of them once, and so not the two ends of edges. */
export async function listsVertices(graph: GraphInfo, cells: Preview, isRefusedAsEdges: boolean, signal: AbortSignal): Promise<boolean> {
  const rows = cells.rows ?? [];
  const side = (name: string | null) => (graph.reading?.twoMode ? `${name}:` : "");
  const columns = cells.columns.slice(0, 64).map(({ number, name }) => rows.map((row) => side(name) + (row[number - 1] ?? "")));
  const found = await verticesOfGraph(graph)({ vertices: columns.flat().filter(Boolean), limit: 1000 }, signal);
  const known = new Set(found.rows.map((row) => row.name));
  const named = columns.filter((names) => names.filter((name) => known.has(name)).length > rows.length / 2);
  return named.some((names) => new Set(names).size === names.length) && (named.length === 1 || isRefusedAsEdges);
}
