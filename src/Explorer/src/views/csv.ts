import type { SearchResult, VertexRow } from "../api/types";
import { own } from "../state/paging";

type Cell = string | number | null | undefined;

/** As the command line writes it: a name that a spreadsheet would run as a formula gets an apostrophe in front. */
function cell(value: Cell): string {
  const text = `${value ?? ""}`;
  const bare = text.replace(/^[' ]+/, "");
  const guarded = /^[=+\-@\t\r]/.test(bare) && !/^[+-](\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(bare) ? `'${text}` : text;
  return /[",;|\t\r\n]|^[ #%{[<*]| $/.test(text) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

const csv = (rows: Cell[][]) =>
  new Blob(
    rows.map((row) => `${row.map(cell).join(",")}\n`),
    { type: "text/csv" },
  );

const evidenceTitles = ["rank", "score", "weightInside", "weightOutside"];

/** The columns of `coterie local --format csv`. */
export function searchTable({ seeds, members, status, size, density, conductance, evidence, name, central }: SearchResult): Blob {
  const titles = [
    ..."search,seeds,vertex,status,size,density,conductance,error".split(","),
    ...(evidence ? [...evidenceTitles, "path"] : []),
    ...(name ? ["name", "central"] : []),
  ];
  const [shown, isCentral] = [evidence?.map(({ vertex }) => vertex) ?? members, new Set(central)];
  const rows = (shown.length > 0 ? shown : [""]).map((member, place) => {
    const { rank, score, weightInside, weightOutside, path } = evidence?.[place] ?? {};
    return [
      ...[1, seeds.join("\t"), member, status, size, density, conductance, ""],
      ...(evidence ? [rank, score, weightInside, weightOutside, path && JSON.stringify(path)] : []),
      ...(name ? [name, `${isCentral.has(member)}`] : []),
    ];
  });
  return csv([titles, ...rows]);
}

/** The ranked members of one community, with their attributes. */
export function memberTable(community: number, members: VertexRow[], attributeNames: string[]): Blob {
  const rows = members.map(({ name, standing, attributes }) => [
    ...[name, community, standing?.rank, standing?.score, standing?.weightInside, standing?.weightOutside],
    ...attributeNames.map((attribute) => [own(attributes, attribute) ?? []].flat().join(";")),
  ]);
  return csv([["vertex", "community", ...evidenceTitles, ...attributeNames], ...rows]);
}
