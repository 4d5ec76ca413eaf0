// Sorts rows that the page holds itself, as the server sorts its own.
import type { PageQuery } from "../api/tables";
import type { Community, VertexRow } from "../api/types";

type Key = number | string | null | undefined;

const collator = new Intl.Collator("en", { numeric: true });

export function pageOf<Row>(rows: Row[], { descending, offset = 0, limit = 50 }: PageQuery, keyOf: (row: Row) => Key) {
  const compare = (a: Key, b: Key) => {
    if (a === null || a === undefined || b === null || b === undefined) return Number((a ?? null) === null) - Number((b ?? null) === null);
    return (descending ? -1 : 1) * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(`${a}`, `${b}`));
  };
  return { total: rows.length, rows: rows.toSorted((a, b) => compare(keyOf(a), keyOf(b))).slice(offset, offset + limit) };
}

/** An attribute may be called "constructor", which every object has. */
export const own = <T>(fields: Record<string, T> | undefined, name: string) =>
  fields && Object.hasOwn(fields, name) ? fields[name] : undefined;

export function pageOfVertices(rows: VertexRow[], query: PageQuery) {
  return pageOf(rows, query, ({ name, degree, weight, attributes, standing, confidence }) => {
    if (query.sortAttribute !== undefined) {
      const value = own(attributes, query.sortAttribute);
      return typeof value === "number" ? value : value?.toString();
    }
    const keys = {
      name,
      degree,
      weight,
      confidence,
      rank: standing?.rank,
      inside: standing?.weightInside,
      outside: standing?.weightOutside,
    };
    return own<Key>(keys, query.sort ?? "");
  });
}

/** The members' mean, or how many of them have a value. */
export function amountOf({ shares }: Community, attribute: string, value = ""): number | undefined {
  const share = own(shares, attribute);
  return typeof share === "number" ? share : own(share, value);
}

export function pageOfCommunities(rows: Community[], query: PageQuery) {
  return pageOf(rows, query, (community) => {
    const { id, size, internalWeight, boundaryWeight, conductance, stability } = community;
    if (query.sortAttribute === undefined) {
      return own<Key>({ id, size, conductance, stability, inside: internalWeight, outside: boundaryWeight }, query.sort ?? "");
    }
    const amount = amountOf(community, query.sortAttribute, query.sortValue);
    return query.sortValue === undefined ? amount : (amount ?? 0) / size;
  });
}
