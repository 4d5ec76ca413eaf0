import { useState } from "preact/hooks";
import { number, shorten } from "../words";

/** Where a vertex's name leads. In a plot file it leads nowhere. */
export type VertexLink = (name: string) => string;

/** @param notes What to say after a name. */
export function Names({ title, names, notes, linkOf }: { title: string; names: string[]; notes?: Map<string, string>; linkOf?: VertexLink }) {
  const [shown, setShown] = useState(80);
  const textOf = (name: string) => shorten(name, 80) + (notes?.has(name) ? ` (${notes.get(name)})` : "");
  return names.length === 0 ? null : (
    <section>
      <h3>{title}</h3>
      <ul class="chips" aria-label={title}>
        {names.slice(0, shown).map((name) => (
          <li key={name}>{linkOf ? <a href={linkOf(name)}>{textOf(name)}</a> : <span>{textOf(name)}</span>}</li>
        ))}
        {names.length > shown && (
          <li>
            <button type="button" onClick={() => setShown(shown + 500)}>
              {number(names.length - shown)} more
            </button>
          </li>
        )}
      </ul>
    </section>
  );
}
