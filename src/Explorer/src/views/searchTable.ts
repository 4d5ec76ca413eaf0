import type { SearchResult } from "../api/types";

/** As the command line writes it: a name that a spreadsheet would run as a formula gets an apostrophe in front. */
function cell(value: string | number | null): string {
  const text = `${value ?? ""}`;
  const bare = text.replace(/^[' ]+/, "");
  const guarded = /^[=+\-@\t\r]/.test(bare) && !/^[+-](\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(bare) ? `'${text}` : text;
  return /[",;|\t\r\n]|^[ #%{[<*]| $/.test(text) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** The columns of `coterie local --format csv`. */
export function searchTable({ seeds, members, status, size, density, conductance, evidence, name, central }: SearchResult): Blob {
  const titles = [
    "search,seeds,vertex,status,size,density,conductance,error",
    ...(evidence ? ["rank,score,weightInside,weightOutside,path"] : []),
    ...(name ? ["name,central"] : []),
  ];
  const [shown, isCentral] = [evidence?.map(({ vertex }) => vertex) ?? members, new Set(central)];
  const rows = (shown.length > 0 ? shown : [""]).map((member, place) => {
    const { rank = null, score = null, weightInside = null, weightOutside = null, path } = evidence?.[place] ?? {};
    return [
      ...[1, seeds.join("\t"), member, status, size, density, conductance, ""],
      ...(evidence ? [rank, score, weightInside, weightOutside, path ? JSON.stringify(path) : null] : []),
      ...(name ? [name, `${isCentral.has(member)}`] : []),
    ];
  });
  return new Blob([`${titles.join(",")}\n`, ...rows.map((row) => `${row.map(cell).join(",")}\n`)], { type: "text/csv" });
}
