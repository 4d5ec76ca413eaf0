export interface Theme {
  paper: string;
  ink: string;
  /** For vertices that are in no group. */
  neutral: string;
  /** For the ring around what was looked up. */
  mark: string;
}

export const light: Theme = { paper: "#fbfbfd", ink: "#1b2130", neutral: "#aab2c2", mark: "#d6002a" };
export const dark: Theme = { paper: "#11141c", ink: "#e8ebf2", neutral: "#626c82", mark: "#ffd43b" };

// Neighbours in this list differ most, since the largest communities come first. Each stands out on both papers.
const palette = "4c6ef5 f08c2e 20a884 e64980 9b6bdf e0b400 22b0d6 d9483b 7cb82f a9744f e08ad8 3d7f96 f2998a 7f8c2b 8fa6f7 a23b8f".split(
  " ",
);

export function colourOf(group: number): string {
  const base = `#${palette[group % palette.length]}`;
  const round = Math.floor(group / palette.length) % 3;
  return round === 0 ? base : mix(base, round === 1 ? "#ffffff" : "#303848", 0.68);
}

const channels = (colour: string) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

/** An opaque colour with this share of the first. */
export function mix(first: string, second: string, share: number): string {
  const others = channels(second);
  const mixed = channels(first).map((value, i) => Math.round(value * share + (others[i] ?? 0) * (1 - share)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** The colour for text on this one. */
export function inkOn(colour: string): string {
  const [red = 0, green = 0, blue = 0] = channels(colour);
  return 0.299 * red + 0.587 * green + 0.114 * blue > 138 ? dark.paper : "#ffffff";
}
