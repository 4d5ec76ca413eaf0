import { useState } from "preact/hooks";
import type { MemberEvidence } from "../api/types";
import type { VertexLink } from "../widgets/Names";
import { chain, number, shorten } from "../words";

/** The members of a search's answer, best first, with what ties each to it. */
export function Evidence({ evidence, linkOf }: { evidence: MemberEvidence[]; linkOf?: VertexLink }) {
  const [shown, setShown] = useState(30);
  return evidence.length === 0 ? null : (
    <section>
      <h3>Members, best first</h3>
      <table class="evidence" aria-label="Evidence">
        <thead>
          <tr>
            <th>Member and path</th>
            <th>Score</th>
            <th>Inside</th>
            <th>Outside</th>
          </tr>
        </thead>
        <tbody>
          {evidence.slice(0, shown).map(({ vertex, rank, score, weightInside, weightOutside, path }) => (
            <tr key={vertex}>
              <td>
                {rank}. {linkOf ? <a href={linkOf(vertex)}>{shorten(vertex, 80)}</a> : shorten(vertex, 80)}
                <div class="muted">{chain(path)}</div>
              </td>
              <td>{score.toFixed(2)}</td>
              <td>{number(weightInside)}</td>
              <td>{number(weightOutside)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {evidence.length > shown && (
        <button type="button" onClick={() => setShown(shown + 500)}>
          {number(evidence.length - shown)} more
        </button>
      )}
    </section>
  );
}
