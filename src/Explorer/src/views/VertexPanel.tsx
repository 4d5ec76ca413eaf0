// All that is known of the vertex that the address names.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { VertexRow } from "../api/types";
import { go, useAddress } from "../state/address";
import { useCatalogue } from "../state/catalogue";
import { useLoad } from "../state/hooks";
import { Details, type Figure } from "../widgets/Figures";
import { VertexLink } from "../widgets/Names";
import { Problem } from "../widgets/Notice";
import { count, number, percent, shorten, show } from "../words";

/** Why a member is one, in words. */
export function Standing({ row: { standing }, size }: { row: VertexRow; size: number }) {
  if (!standing) return null;
  const { rank, score, weightInside, weightOutside, confidence } = standing;
  const whole = weightInside + weightOutside;
  return (
    <p>
      It ranks {number(rank)} of {number(size)}, with a score of {score.toFixed(2)}.
      {whole > 0 &&
        ` Its edges to other members weigh ${number(weightInside)}, which is ${percent(weightInside / whole)} of all its weight.`}
      {typeof confidence === "number" && ` The runs agree on it with a confidence of ${number(confidence)}.`}
    </p>
  );
}

function Links({ row: { links = [], degree } }: { row: VertexRow }) {
  const { isPlot } = useCatalogue();
  const title = `${links.length < degree ? "Strongest links" : "Links"}${isPlot && links.length < degree ? " in this file" : ""}`;
  return links.length === 0 ? null : (
    <section>
      <h3>{title}</h3>
      <ul class="rows" aria-label="Links">
        {links.map(({ vertex, weight }) => (
          <li key={vertex}>
            <VertexLink name={vertex} />
            <span class="muted">{number(weight)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

interface VertexPanelProps {
  actions?: (row: VertexRow) => ComponentChildren;
  /** What the view knows of it. */
  children?: (name: string) => ComponentChildren;
}

function Panel({ name, actions, children }: VertexPanelProps & { name: string }) {
  const { vertices, weighted, isPlot } = useCatalogue();
  const found = useLoad((signal) => vertices({ vertices: [name], details: true }, signal), [vertices, name]);
  const [row, heading] = [found.fresh?.rows[0], useRef<HTMLHeadingElement>(null)];

  // The focus comes here, and goes back to where it was.
  useLayoutEffect(() => {
    const opener = document.activeElement;
    return () => {
      if (opener instanceof HTMLElement && heading.current?.closest("aside")?.contains(document.activeElement))
        opener.focus({ preventScroll: true });
    };
  }, []);
  useLayoutEffect(() => heading.current?.focus(), [name]);
  const absence = found.fresh && !row ? `This ${isPlot ? "file" : "version"} has no vertex of that name.` : undefined;
  return (
    <aside class="panel" aria-label="Vertex" aria-busy={found.busy} onKeyDown={(event) => event.key === "Escape" && go({ vertex: null })}>
      <div class="inline">
        <h2 ref={heading} tabIndex={-1}>
          {shorten(name, 200)}
        </h2>
        <button type="button" aria-label="Close" onClick={() => go({ vertex: null })}>
          ×
        </button>
      </div>
      <Problem text={found.error ?? absence} />
      {row && (
        <>
          <p class="muted">
            {count(row.degree, "edge")}
            {weighted && ` of weight ${number(row.weight)} in all`}
          </p>
          {actions && <div class="actions">{actions(row)}</div>}
          <Details pairs={Object.entries(row.attributes).map(([attribute, value]): Figure => [attribute, show(value)])} />
          {children?.(name)}
          <Links row={row} />
        </>
      )}
    </aside>
  );
}

export function VertexPanel(props: VertexPanelProps) {
  const name = useAddress().get("vertex");
  return name === null ? null : <Panel name={name} {...props} />;
}
