// The first rows of a file, and the roles of their columns.
import type { Values } from "../api/client";
import { withValue } from "../widgets/MethodForm";
import { Select } from "../widgets/Select";
import { label, number, shorten } from "../words";
import type { Preview } from "./preview";

type Column = Preview["columns"][number];

const titleOf = ({ name, number }: Column) => name || `Column ${number}`;

/** How an option names a column: by its title, unless that could mean another. */
function referenceTo(column: Column, all: Column[]): string {
  const isPlain = column.name && !/^\d+$/.test(column.name) && all.filter(({ name }) => name === column.name).length === 1;
  return isPlain ? `${column.name}` : `${column.number}`;
}

export interface ColumnProps {
  cells: Preview;
  /** Whether the roles in the preview are those that the values give. They are not if the file was refused. */
  hasRoles: boolean;
  values: Values;
  onChange: (values: Values) => void;
}

function columnWith(role: string, { cells: { columns }, hasRoles, values }: ColumnProps): Column | undefined {
  const given = values[`${role}Column`];
  if (given === undefined) return hasRoles ? columns.find((column) => column.role === role) : undefined;
  return columns.find((column) => column.name?.toLowerCase() === given.toLowerCase()) ?? columns[Number(given) - 1];
}

const roles = ["source", "target", "weight", "time"];

/** A window needs times, so the first column that seems to hold some is taken for them. */
export function withTimeColumn(values: Values, cells?: Preview): Values {
  const times = cells?.columns.find(({ number }) => cells.rows?.every((row) => /^\d{4}-\d\d-\d\d/.test(row[number - 1] ?? "")));
  return cells && times && values.window && !values.timeColumn ? { ...values, timeColumn: referenceTo(times, cells.columns) } : values;
}

export function RoleFields(props: ColumnProps) {
  const { cells, values, onChange } = props;
  const chosen = new Map(roles.map((role) => [role, columnWith(role, props)]));
  const referenceOf = (role: string) => {
    const column = chosen.get(role);
    return column ? referenceTo(column, cells.columns) : (values[`${role}Column`] ?? "");
  };
  const choose = (role: string, reference: string) => {
    // A column has one role, so the role that had it takes the column that is given up.
    const other = roles.find((one) => one !== role && reference !== "" && referenceOf(one) === reference);
    let next = withValue(values, `${role}Column`, reference);
    if (other) next = withValue(next, `${other}Column`, referenceOf(role));
    if (role === "weight") next = withValue(next, "unweighted", reference === "" ? "true" : "");
    onChange(role === "time" && reference === "" ? withValue(next, "window", "") : next);
  };
  const choices = cells.columns.map((column): [string, string] => [referenceTo(column, cells.columns), titleOf(column)]);
  const isAmount = (column: Column) => cells.rows?.every((row) => /^\d+([.,]\d+)?$/.test(row[column.number - 1] ?? ""));
  const isUndecided = props.hasRoles && !chosen.get("weight") && values.unweighted === undefined && values.repeats === undefined;
  const amounts = isUndecided ? cells.columns.filter((column) => column.role === "unused" && isAmount(column)).slice(0, 3) : [];
  return (
    <>
      <div class="roles">
        {roles.map((role) => (
          <Select
            key={role}
            name={label(`${role}Column`)}
            value={referenceOf(role)}
            choices={[["", role === "source" || role === "target" ? "automatic" : "none"], ...choices]}
            onChange={(reference) => choose(role, reference)}
          />
        ))}
      </div>
      {amounts.length > 0 && (
        <div class="notice warn actions">
          Every link will count the same, however large it is.
          {amounts.map((column) => (
            <button key={column.number} type="button" onClick={() => choose("weight", referenceTo(column, cells.columns))}>
              Weigh by {shorten(titleOf(column), 30)}
            </button>
          ))}
        </div>
      )}
    </>
  );
}

function Cells({ name, titles, rows, used }: { name: string; titles: string[]; rows: string[][]; used?: (string | undefined)[] }) {
  const classOf = (place: number) => (used && !used[place] ? "unused" : undefined);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls.
    <section class="table sideways" tabIndex={0} aria-label={`${name} table`}>
      <table aria-label={name}>
        <thead>
          <tr>
            {titles.map((title, place) => (
              <th scope="col">
                {shorten(title, 40)} {used?.[place] && <span class="badge">{used[place]}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {titles.map((_, place) => (
                <td class={classOf(place)}>{shorten(row[place] ?? "", 60)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

const rowsShown = 6;
const columnsShown = 64;

export function FirstRows({ showsRoles, ...props }: ColumnProps & { showsRoles: boolean }) {
  const columns = props.cells.columns.slice(0, columnsShown);
  const used = columns.map((column) => roles.find((role) => columnWith(role, props) === column));
  return (
    <Cells
      name="First rows"
      titles={columns.map(titleOf)}
      rows={props.cells.rows?.slice(0, rowsShown) ?? []}
      used={showsRoles ? used : undefined}
    />
  );
}

export function FirstEdges({ found: { edges, weighted } }: { found: Preview }) {
  const rows = edges.slice(0, rowsShown).map(({ source = "", target = "", weight = 1 }) => [source, target, number(weight)]);
  return <Cells name="First edges" titles={["Source", "Target", ...(weighted ? ["Weight"] : [])]} rows={rows} />;
}
