// What stands beside the picture of a search's answer.
import type { SearchResult } from "../api/types";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { Names } from "../widgets/Names";
import { count, number, shares, shorten } from "../words";

type Claim = [tone: "good" | "warn" | "plain", text: string];

/** What is known for certain about an answer. */
function claimOf({ status, details: { optimal, upperBound = 0, valid, b2, alpha = 0, beta } }: SearchResult): Claim {
  if (status === "not-found")
    return optimal ? ["good", "Proved: no such set holds the seeds."] : ["warn", "The method found no set that fits its definition."];
  if (valid === false) return ["warn", "This set does not obey the method's rule."];
  if (optimal) return ["good", "Proved: no larger quasi-clique holds the seeds."];
  const most = count(optimal === false ? upperBound : (b2 ?? 0), "member");
  if (optimal === false || b2 !== undefined)
    return ["plain", `Checked: this is a quasi-clique. Proved: none with the seeds has more than ${most}.`];
  if (beta !== undefined)
    return [
      "good",
      `Checked: every member is linked to at least ${number(beta)} here, counting itself, and no outsider to more than ${number(alpha)}.`,
    ];
  return ["plain", "A heuristic answer: the method proves nothing about it."];
}

function claimsOf(result: SearchResult): Claim[] {
  const claims = [claimOf(result)];
  if (result.status === "limit-reached")
    claims.push(["warn", "The search stopped at its limit of size or effort. This is the best so far."]);
  if (result.size > 0 && !result.containsSeeds) claims.push(["warn", "Not every seed is a member."]);
  return claims;
}

export function SearchReport({ result }: { result: SearchResult }) {
  const { seeds, size, conductance, density, method, internalEdges, boundaryEdges, excluded, name, central } = result;
  const { alternatives: _others, scales: _scales, ...details } = result.details;
  const figures: Figure[] = [
    ["Members", number(size)],
    ["Conductance", number(conductance)],
    ["Density", number(density)],
  ];
  return (
    <>
      <h2>The community of {shorten(seeds.join(", "), 120)}</h2>
      <Figures figures={figures} />
      {claimsOf(result).map(([tone, text]) => (
        <p key={text} class={`notice ${tone}`}>
          {text}
        </p>
      ))}
      {name && <Details pairs={[["Name", name], ...shares(result.shares ?? undefined, size)]} />}
      <Names title="Most central members" names={central ?? []} />
      {Number.isFinite(internalEdges) && (
        <Details fields={{ method, internalEdges, boundaryEdges, ...(typeof excluded === "number" && { excluded }), ...details }} />
      )}
    </>
  );
}
