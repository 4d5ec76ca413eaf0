import type { Order, VertexQuery, VertexSource } from "../api/tables";
import type { VertexRow } from "../api/types";
import { link, useAddress } from "../state/address";
import { useCatalogue } from "../state/catalogue";
import { own } from "../state/paging";
import { VertexLink } from "../widgets/Names";
import { type Column, Table } from "../widgets/Table";
import { chain, number, shorten, show } from "../words";
import { noFilter, useCondition } from "./lens";

/** More would make a table that nobody can read. A vertex's panel has them all. */
const mostAttributes = 12;

const figure = (title: string, sort: string, read: (row: VertexRow) => number | null | undefined): Column<VertexRow> => ({
  title,
  isNumber: true,
  order: { sort, descending: true },
  cell: (row) => number(read(row) ?? null),
});

const confidenceOf = (row: VertexRow) => row.standing?.confidence ?? row.confidence;

const rank: Column<VertexRow> = { title: "Rank", isNumber: true, order: { sort: "rank" }, cell: (row) => row.standing?.rank };

const evidence: Column<VertexRow>[] = [
  { title: "Score", isNumber: true, cell: (row) => row.standing?.score.toFixed(2) },
  figure("Inside", "inside", (row) => row.standing?.weightInside),
  figure("Outside", "outside", (row) => row.standing?.weightOutside),
];

interface VertexTableProps {
  name: string;
  id: string;
  source: VertexSource;
  query?: VertexQuery;
  isRanked?: boolean;
  order?: Order;
  empty?: string;
}

export function VertexTable({ name, id, source, query, isRanked, order = { sort: isRanked ? "rank" : "name" }, empty }: VertexTableProps) {
  const { attributes, weighted } = useCatalogue();
  const [open, where] = [useAddress().get("vertex"), useCondition()];
  const columns = (rows: VertexRow[]): Column<VertexRow>[] => {
    const when = (isWanted: boolean | undefined, ...some: Column<VertexRow>[]) => (isWanted ? some : []);
    return [
      ...when(isRanked, rank),
      { title: "Vertex", order: { sort: "name" }, cell: (row) => <VertexLink name={row.name} /> },
      ...when(isRanked, ...evidence),
      ...when(
        !isRanked,
        figure("Edges", "degree", (row) => row.degree),
      ),
      ...when(
        !isRanked && weighted,
        figure("Weight", "weight", (row) => row.weight),
      ),
      ...when(
        rows.some((row) => confidenceOf(row) !== undefined),
        { ...figure("Confidence", "confidence", confidenceOf), order: { sort: "confidence" } },
      ),
      ...when(
        rows.some((row) => (row.communities?.length ?? 0) > 1),
        { title: "Communities", cell: (row) => row.communities?.join(", ") },
      ),
      ...attributes.slice(0, mostAttributes).map(
        ({ name, type }): Column<VertexRow> => ({
          title: name,
          isNumber: type === "numeric",
          order: { sortAttribute: name, descending: type === "numeric" },
          cell: (row) => shorten(show(own(row.attributes, name) ?? ""), 60),
        }),
      ),
      ...when(
        rows.some((row) => row.path),
        { title: "Path from a seed", cell: (row) => chain(row.path ?? []) },
      ),
    ];
  };
  return (
    <>
      {isRanked && (
        <p class="muted">
          Inside and outside are the weights of a member's edges. Its score is high if much of its weight, and much weight, stays inside.
        </p>
      )}
      {where && (
        <p class="muted">
          Only those with {shorten(where, 120)}. <a href={link(noFilter)}>Show all</a>
        </p>
      )}
      <Table
        name={name}
        id={id}
        inputs={[source, where]}
        load={(page, signal) => source({ ...query, ...page, where }, signal)}
        columns={columns}
        keyOf={(row) => row.name}
        isCurrent={(row) => row.name === open}
        order={order}
        empty={where ? "No vertex here meets the filter." : empty}
      />
    </>
  );
}
