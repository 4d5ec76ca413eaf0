const ligatures: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ς: "σ" };

/** A name without its case, accents and spaces, as the server's NameFolding.cs makes it. */
const fold = (name: string) =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\s\p{Mn}\p{Cf}]/gu, "")
    .replace(/[^ -~]/g, (letter) => ligatures[letter] ?? letter);

/** The rows whose names hold a text, the closest first. */
export function findText<Row extends { name: string }>(rows: Row[], text: string): Row[] {
  const wanted = fold(text);
  const closeness = (name: string) => {
    const folded = fold(name);
    return [name === text, folded === wanted, folded.startsWith(wanted), folded.includes(wanted)].indexOf(true);
  };
  return rows
    .map((row) => ({ row, rank: closeness(row.name) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ row }) => row);
}
