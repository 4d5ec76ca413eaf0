import type { ComponentChildren } from "preact";
import type { Order, PageQuery } from "../api/tables";
import { useLoad, useRevision } from "../state/hooks";
import { number, shorten } from "../words";
import { Problem } from "./Notice";

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ComponentChildren;
  /** What a first click on the title sorts by. A second turns it round. */
  order?: Order;
  isNumber?: boolean;
  /** For long texts. */
  wraps?: boolean;
  /** Stands beside the title. */
  control?: ComponentChildren;
}

interface TableProps<Row> {
  name: string;
  /** Tells this table from all others. When it is shown again, it has the order and the page that it was left with. */
  id: string;
  /** What else the rows depend on. */
  inputs?: unknown[];
  load: (query: PageQuery, signal: AbortSignal) => Promise<{ total: number; rows: Row[] }>;
  columns: (rows: Row[]) => Column<Row>[];
  keyOf: (row: Row) => string | number;
  isCurrent?: (row: Row) => boolean;
  order?: Order;
  rowsEach?: number;
  /** For a table without rows. */
  empty?: string;
}

const positions = new Map<string, { order: Order; offset: number }>();

const sortsAlike = (a: Order, b: Order) => a.sort === b.sort && a.sortAttribute === b.sortAttribute && a.sortValue === b.sortValue;

function Title<Row>({ column, current, onOrder }: { column: Column<Row>; current: Order; onOrder: (order: Order) => void }) {
  const { title, order, isNumber, control } = column;
  const isSorted = order !== undefined && sortsAlike(order, current);
  const direction = current.descending ? "descending" : "ascending";
  return (
    <th scope="col" class={isNumber ? "number" : undefined} aria-sort={isSorted ? direction : undefined}>
      {order ? (
        <button type="button" onClick={() => onOrder(isSorted ? { ...order, descending: !current.descending } : order)}>
          {shorten(title, 40)}
        </button>
      ) : (
        shorten(title, 40)
      )}
      {control}
    </th>
  );
}

/** A table that is sorted and paged wherever its rows are. */
export function Table<Row>({
  name,
  id,
  inputs = [],
  load,
  columns,
  keyOf,
  isCurrent,
  rowsEach = 50,
  empty = "None.",
  ...props
}: TableProps<Row>) {
  const [, redraw] = useRevision();
  const { order, offset } = positions.get(id) ?? { order: props.order ?? {}, offset: 0 };
  const move = (to: { order: Order; offset: number }) => {
    positions.set(id, to);
    redraw();
  };
  const page = useLoad(
    async (signal) => {
      const asked = await load({ ...order, offset, limit: rowsEach }, signal);

      // A filter or a removal may have left fewer pages.
      const isPastEnd = asked.rows.length === 0 && offset > 0;
      return isPastEnd ? { id, offset: 0, ...(await load({ ...order, limit: rowsEach }, signal)) } : { id, offset, ...asked };
    },
    [id, JSON.stringify(order), offset, ...inputs],
  );
  const { rows = [], total = 0, offset: first = 0 } = page.value?.id === id ? page.value : {};
  const shown = columns(rows);
  const turn = (text: string, to: number) => (
    <button type="button" aria-disabled={to < 0 || to >= total} onClick={() => to >= 0 && to < total && move({ order, offset: to })}>
      {text}
    </button>
  );
  return (
    <div class="table" aria-busy={page.busy}>
      <Problem text={page.error} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls. */}
      <section class="sideways" tabIndex={0} aria-label={`${name} table`}>
        <table aria-label={name}>
          <thead>
            <tr>
              {shown.map((column) => (
                <Title column={column} current={order} onOrder={(chosen) => move({ order: chosen, offset: 0 })} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={keyOf(row)} aria-current={isCurrent?.(row) || undefined}>
                {shown.map(({ cell, isNumber, wraps }) => (
                  <td class={isNumber ? "number" : wraps ? "wraps" : undefined}>{cell(row)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {page.fresh?.total === 0 && <p class="muted">{empty}</p>}
      {total > rowsEach && (
        <div class="actions">
          {turn("Previous", first - rowsEach)}
          <span role="status">
            {number(first + 1)} to {number(first + rows.length)} of {number(total)}
          </span>
          {turn("Next", first + rowsEach)}
        </div>
      )}
    </div>
  );
}
