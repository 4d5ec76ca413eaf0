import { useState } from "preact/hooks";
import type { CommunitySource } from "../api/tables";
import type { Community, CommunityMap } from "../api/types";
import { useCatalogue } from "../state/catalogue";
import { useLoad } from "../state/hooks";
import { amountOf, own } from "../state/paging";
import { Select } from "../widgets/Select";
import { type Column, Table } from "../widgets/Table";
import { number, percent } from "../words";
import { CommunityLink } from "./CommunityLink";

const mostAttributes = 8;

const figure = (
  title: string,
  sort: string,
  read: (row: Community) => number | null | undefined,
  descending = true,
): Column<Community> => ({
  title,
  isNumber: true,
  order: { sort, descending },
  cell: (row) => number(read(row) ?? null),
});

/** A column for each attribute: its mean, or the share of a value that the reader chooses. */
function useShareColumns(map: CommunityMap): Column<Community>[] {
  const { vertices, attributes, isPlot } = useCatalogue();
  const [chosen, setChosen] = useState(new Map<string, string>());
  const shares = map.communities.flatMap((community) => Object.entries(community.shares ?? {}));
  const isNumeric = new Map([
    ...attributes.map(({ name, type }) => [name, type === "numeric"] as const),
    ...shares.map(([name, share]) => [name, typeof share === "number"] as const),
  ]);
  const names = map.communities.some((community) => community.shares) ? [...isNumeric.keys()].slice(0, mostAttributes) : [];

  // The largest communities may lack just the rare values that matter.
  const tallies = useLoad(
    (signal) => Promise.all(names.map((tally) => (isPlot || isNumeric.get(tally) ? undefined : vertices({ tally, limit: 0 }, signal)))),
    [vertices, JSON.stringify(names)],
  );
  return (tallies.busy ? [] : names).map((name, place): Column<Community> => {
    if (isNumeric.get(name)) {
      return { ...figure(`Mean ${name}`, "", (row) => amountOf(row, name)), order: { sortAttribute: name, descending: true } };
    }
    const seen = map.communities.flatMap((community) => Object.keys(own(community.shares, name) ?? {}));
    const values = tallies.fresh?.[place]?.tally?.map(({ value }) => value) ?? [...new Set(seen)];

    // Of two values, the rarer tells communities apart.
    const value = chosen.get(name) ?? values[values.length === 2 ? 1 : 0] ?? "";
    const choose = (other: string) => setChosen(new Map([...chosen, [name, other]]));
    return {
      title: name,
      isNumber: true,
      order: { sortAttribute: name, sortValue: value, descending: true },
      control: <Select name={`Value of ${name}`} isBare value={value} choices={values.map((one) => [one, one])} onChange={choose} />,
      cell: (row) => {
        const members = amountOf(row, name, value);
        return members === undefined ? "–" : `${number(members)} (${percent(members / row.size)})`;
      },
    };
  });
}

interface CommunityTableProps {
  id: string;
  map: CommunityMap;
  source: CommunitySource;
  /** The id of the community whose parts to list. */
  community?: number;
}

export function CommunityTable({ id, map, source, community }: CommunityTableProps) {
  const shares = useShareColumns(map);
  const columns = (rows: Community[]): Column<Community>[] => [
    figure("Id", "id", (row) => row.id, false),
    { title: "Community", wraps: true, cell: (row) => <CommunityLink community={row} map={map} /> },
    figure("Members", "size", (row) => row.size),
    ...shares,
    figure("Inside", "inside", (row) => row.internalWeight),
    figure("Outside", "outside", (row) => row.boundaryWeight),
    figure("Conductance", "conductance", (row) => row.conductance, false),
    ...(rows.some((row) => row.stability !== undefined) ? [figure("Stability", "stability", (row) => row.stability)] : []),
  ];
  return (
    <Table
      name={community === undefined ? "Communities" : "Parts"}
      id={id}
      inputs={[source]}
      load={(page, signal) => source({ ...page, community }, signal)}
      columns={columns}
      keyOf={(row) => row.id}
      order={{ sort: "size", descending: true }}
    />
  );
}
