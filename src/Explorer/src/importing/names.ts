import { fingerprint } from "../words";

const longestName = 128;

const latin = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch  y  e yu ya".split(" ");
const otherLetters: Record<string, string> = { є: "ye", і: "i", ґ: "g", ß: "ss", æ: "ae", ø: "o", ł: "l", đ: "d" };

const spell = (letter: string) =>
  latin[letter.toLowerCase().charCodeAt(0) - "а".charCodeAt(0)] ?? otherLetters[letter.toLowerCase()] ?? letter;

export const nameRule = "A name has only the letters a to z, digits, dots, dashes and underscores, and starts with a letter or digit.";

export const isValidName = (name: string) => /^[a-z\d][\w.-]*$/i.test(name) && name.length <= longestName;

/** A graph's name for a file. Files of different names get different ones, but for their extensions. */
export function nameFor(file: File): string {
  const stem = file.name.replace(/\.(gz|bz2|xz|zst|zip)$/i, "").replace(/(?<=.)\.[a-z][a-z\d]*$/i, "");
  const spelt = stem
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/gu, spell);
  const name = spelt.replace(/[^\w.-]+/g, "-").replace(/^[-_.]+|-+$/g, "");
  const losesLetters = /[^ -~]/.test(spelt) || name.length > longestName || name === "";
  return losesLetters ? `${name.slice(0, 100) || "graph"}-${fingerprint(stem)}` : name;
}
