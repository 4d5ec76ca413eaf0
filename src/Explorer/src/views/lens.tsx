// Colours and filters the vertices of a picture by their attributes. The address holds the choice.
import { useMemo } from "preact/hooks";
import { findMatching } from "../api/tables";
import type { AttributeInfo, VertexRow } from "../api/types";
import { colourOf, mix } from "../drawing/colours";
import type { LegendEntry, Scene } from "../drawing/scene";
import { go, useAddress } from "../state/address";
import { useCatalogue } from "../state/catalogue";
import { useLoad } from "../state/hooks";
import { own } from "../state/paging";
import { Draft } from "../widgets/Draft";
import { Select } from "../widgets/Select";
import { number, quote, shorten } from "../words";

const mostColours = 10;
const [lowColour, highColour] = ["#f5d76e", "#a3126b"];

interface Colouring {
  fills: Map<string, string | undefined>;
  legend: LegendEntry[];
}

function colourByNumber(rows: VertexRow[], attribute: string): Colouring {
  const numbers = new Map(
    rows.flatMap(({ name, attributes }) => (Object.hasOwn(attributes, attribute) ? [[name, Number(attributes[attribute])]] : [])),
  );
  const [low, high] = [Math.min(...numbers.values()), Math.max(...numbers.values())];
  const fillOf = (value: number) => mix(highColour, lowColour, (value - low) / (high - low || 1));
  return {
    fills: new Map([...numbers].map(([name, value]) => [name, fillOf(value)])),
    legend: [...new Set(numbers.size > 0 ? [low, high] : [])].map((value) => ({
      fill: fillOf(value),
      text: `${attribute} = ${number(value)}`,
    })),
  };
}

/** The commonest values get colours. A set of terms has that of its commonest. */
function colourByValue(rows: VertexRow[], attribute: string): Colouring {
  const valuesOf = ({ attributes }: VertexRow) => [own(attributes, attribute) ?? []].flat().map(String);
  const counts = new Map<string, number>();
  for (const value of rows.flatMap(valuesOf)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const values = [...counts.keys()].sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0)).slice(0, mostColours);
  const places = rows.map((row) => [row.name, values.findIndex((value) => valuesOf(row).includes(value))] as const);
  return {
    fills: new Map(places.flatMap(([name, place]) => (place < 0 ? [] : [[name, colourOf(place)]]))),
    legend: values.map((value, place) => ({ fill: colourOf(place), text: `${shorten(attribute, 20)} = ${shorten(value, 30)}` })),
  };
}

function paint(scene: Scene, { fills, legend }: Colouring): Scene {
  const others: LegendEntry[] = scene.dots.some((dot) => !fills.has(dot.key)) ? [{ sign: "neutral", text: "another value, or none" }] : [];
  return {
    ...scene,
    hasGreyRegions: true,
    dots: scene.dots.map((dot) => ({ ...dot, colours: [], fill: fills.get(dot.key) })),
    legend: [...scene.legend.filter(({ sign }) => sign !== "shared" && sign !== "neutral"), ...legend, ...others],
  };
}

function sift(scene: Scene, matching: Set<string>): Scene {
  const dots = scene.dots.map((dot) => ({ ...dot, isFilteredOut: !matching.has(dot.key) }));
  return { ...scene, dots, partial: `${number(matching.size)} of the ${number(dots.length)} drawn meet the filter. ${scene.partial}` };
}

/** For the address. A filter does not follow the reader to another view, where it would hide the answer. */
export const noFilter = { only: null, is: null, least: null, most: null };

/** The filter, as the server takes it. Undefined until it is complete. */
export function useCondition(): string | undefined {
  const address = useAddress();
  const attribute = useCatalogue().attributes.find(({ name }) => name === address.get("only"));
  const comparisons = Object.entries(attribute?.type === "numeric" ? { least: ">=", most: "<=" } : { is: "=" }).flatMap(([field, sign]) => {
    const value = address.get(field);
    return attribute && value ? `${quote(attribute.name)} ${sign} ${quote(value)}` : [];
  });
  return comparisons.join(" and ") || undefined;
}

/** Gives what turns the scene into the one that the lens shows. */
export function useLens(scene?: Scene) {
  const { vertices, attributes } = useCatalogue();
  const [address, where] = [useAddress(), useCondition()];
  const attribute = attributes.find(({ name }) => name === address.get("colour"));
  const names = scene?.kind === "vertices" ? scene.dots.map((dot) => dot.key) : undefined;
  const colouring = useLoad(
    (signal) =>
      names &&
      attribute &&
      vertices({ vertices: names, limit: names.length }, signal).then(({ rows }) =>
        (attribute.type === "numeric" ? colourByNumber : colourByValue)(rows, attribute.name),
      ),
    [scene, attribute],
  );
  const matching = useLoad((signal) => (names && where ? findMatching(vertices, names, where, signal) : undefined), [scene, where]);
  const dress = useMemo(
    () => (plain: Scene) => {
      const painted = colouring.fresh ? paint(plain, colouring.fresh) : plain;
      return matching.fresh ? sift(painted, matching.fresh) : painted;
    },
    [colouring.fresh, matching.fresh],
  );
  return { dress, busy: colouring.busy || matching.busy, error: colouring.error ?? matching.error };
}

function ValueChoice({ attribute }: { attribute: AttributeInfo }) {
  const [address, { vertices }] = [useAddress(), useCatalogue()];
  const isNumeric = attribute.type === "numeric";
  const tally = useLoad((signal) => (isNumeric ? undefined : vertices({ tally: attribute.name, limit: 0 }, signal)), [vertices, attribute]);
  const bound = (field: string, name: string) => (
    <Draft
      class="short"
      aria-label={name}
      placeholder={name}
      value={address.get(field) ?? ""}
      onCommit={(text) => go({ [field]: text || null })}
    />
  );
  const values = tally.fresh?.tally?.map(({ value, vertices }): [string, string] => [value, `${value} (${number(vertices)})`]) ?? [];
  return isNumeric ? (
    <>
      {bound("least", "At least")}
      {bound("most", "At most")}
    </>
  ) : (
    <Select
      name="Value"
      isBare
      value={address.get("is") ?? ""}
      choices={[["", "any value"], ...values]}
      onChange={(is) => go({ is: is || null })}
    />
  );
}

export function LensControls() {
  const [address, { attributes }] = [useAddress(), useCatalogue()];
  const choices = attributes.map(({ name }): [string, string] => [name, name]);
  const chosen = (field: string) => attributes.find(({ name }) => name === address.get(field));
  const filtered = chosen("only");
  return attributes.length === 0 ? null : (
    <div class="lens">
      <Select
        name="Colour by"
        value={chosen("colour")?.name ?? ""}
        choices={[["", "–"], ...choices]}
        onChange={(name) => go({ colour: name || null })}
      />
      <Select
        name="Filter by"
        value={filtered?.name ?? ""}
        choices={[["", "–"], ...choices]}
        onChange={(name) => go({ ...noFilter, only: name || null })}
      />
      {filtered && <ValueChoice attribute={filtered} />}
    </div>
  );
}
