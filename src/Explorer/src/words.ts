const whole = new Intl.NumberFormat("en");
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const share = new Intl.NumberFormat("en", { style: "percent", maximumSignificantDigits: 2 });

export function number(value: number | null): string {
  return value === null || Number.isNaN(value)
    ? "–"
    : (Math.abs(value) >= 1000 ? whole : rounded).format(Math.abs(value) >= 1000 ? Math.round(value) : value);
}

export const brief = (value: number): string => compact.format(value);

/** With the date only if it is not today's. */
export function moment(time: string): string {
  const date = new Date(time);
  return date.toLocaleString([], {
    timeStyle: "medium",
    ...(date.toDateString() !== new Date().toDateString() && { dateStyle: "medium" }),
  });
}

export const percent = (value: number): string => (value > 0.99 && value < 1 ? "over 99%" : share.format(value));

export const count = (value: number, one: string, many = `${one}s`): string => `${number(value)} ${value === 1 ? one : many}`;

export const vertices = (value: number): string => count(value, "vertex", "vertices");

export const communities = (value: number): string => count(value, "community", "communities");

/** "upperBound" becomes "Upper bound". */
export function label(field: string): string {
  if (/^b[012]$/.test(field)) return `Size bound ${field}`;
  if (field === "cpm") return "CPM";
  if (field === "where") return "Filter";
  const words = field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Flags that are no field of the same name. */
const otherFlags = new Map([
  ["no-header", "“Header: no”"],
  ["header", "“Header: yes”"],
  ["no-attributes-header", "“Header: no”"],
  ["attributes-header", "“Header: yes”"],
  ["attributes", "“Add attributes”"],
]);

/** The server's messages and help name flags and JSON fields, and this names the page's fields instead. What they quote stays. */
export function reword(text: string): string {
  const field = (flag: string) => otherFlags.get(flag) ?? `“${label(flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()))}”`;
  return text
    .replace(/ On the command line, .*/, "")
    .replace(/^[a-z][a-zA-Z\d]*(?= must be )/, field)
    .replace(/(?<!\w)'[^']*'|(?<![\w-])(the limit )?--([a-z]+(?:-[a-z]+)*)/g, (all, limit, flag) =>
      flag === undefined ? all : `${limit ? "the server's limit " : ""}${field(flag)}`,
    );
}

/** A name or a value in a condition. */
export const quote = (text: string) =>
  /^[a-z]\w*$/i.test(text) && !/^(and|or|not|in)$/i.test(text) ? text : `"${text.replaceAll('"', '""')}"`;

/** A few characters that tell texts apart which look alike once they are made safe. */
export function fingerprint(text: string): string {
  return [...text].reduce((hash, letter) => Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193) >>> 0, 0x811c9dc5).toString(36);
}

export function fileNameOf(...parts: string[]): string {
  const safe = (part: string) => [...part.replace(/[^\p{L}\p{N}._+-]+/gu, "_")].slice(0, 40).join("");
  return parts.map((part) => (safe(part) === part ? part : `${safe(part)}~${fingerprint(part)}`)).join("-");
}

/** Also spells out what would be invisible, turn the direction of the text around it, or not be allowed in SVG. */
export function shorten(text: string, length: number): string {
  const spell = (letter: string) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const letters = [...text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu, spell)];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : letters.join("");
}

/** A member's path from a seed. Of a long one, only the ends. */
export function chain(path: string[]): string {
  if (path.length < 2) return path.length === 0 ? "no path from a seed" : "seed";
  const steps = path.length > 7 ? [...path.slice(0, 3), `(${number(path.length - 6)} more)`, ...path.slice(-3)] : path;
  return steps.map((name) => shorten(name, 40)).join(" → ");
}

/** Any value of a method's details. */
export function show(value: unknown): string {
  if (typeof value === "number" || value === null) return number(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.length === 0 ? "none" : value.slice(0, 12).map(show).join(", ") + (value.length > 12 ? ", …" : "");
  if (typeof value !== "object") return String(value);
  return Object.entries(value)
    .map(([field, inner]) => `${field} ${show(inner)}`)
    .join("; ");
}

/** What a community's members have of each attribute. */
export function shares(byAttribute: Record<string, unknown> = {}, size: number): [string, string][] {
  const counted = (counts: object) =>
    Object.entries(counts).map(([value, members]) => `${value} ${number(members)} (${percent(members / size)})`);
  return Object.entries(byAttribute).map(([name, share]) => [
    name,
    share instanceof Object ? counted(share).join(", ") : `mean ${show(share)}`,
  ]);
}
