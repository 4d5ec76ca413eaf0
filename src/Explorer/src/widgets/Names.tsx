import { useState } from "preact/hooks";
import { link } from "../state/address";
import { number, shorten } from "../words";

/** Opens the vertex's panel. */
export const VertexLink = ({ name }: { name: string }) => <a href={link({ vertex: name })}>{shorten(name, 80)}</a>;

export function Names({ title, names }: { title: string; names: string[] }) {
  const [shown, setShown] = useState(12);
  return names.length === 0 ? null : (
    <section>
      <h3>{title}</h3>
      <ul class="chips" aria-label={title}>
        {names.slice(0, shown).map((name) => (
          <li key={name}>
            <VertexLink name={name} />
          </li>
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
