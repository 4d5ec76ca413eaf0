const whole = new Intl.NumberFormat("en");
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function number(value: number | null): string {
  return value === null ? "–" : (Math.abs(value) >= 1000 ? whole : rounded).format(Math.abs(value) >= 1000 ? Math.round(value) : value);
}

export const brief = (value: number): string => compact.format(value);

export const count = (value: number, one: string, many = `${one}s`): string => `${number(value)} ${value === 1 ? one : many}`;

export const vertices = (value: number): string => count(value, "vertex", "vertices");

export const communities = (value: number): string => count(value, "community", "communities");

/** "upperBound" becomes "Upper bound". */
export function label(field: string): string {
  if (/^b[012]$/.test(field)) return `Size bound ${field}`;
  if (field === "cpm") return "CPM";
  const words = field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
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
