// A search's result, in the explorer and in a plot file.
import type { Scale, SearchResult, Subgraph } from "../api/types";
import { Stage } from "../drawing/Stage";
import { searchScene } from "../drawing/scene";
import { link, useAddress, wholeNumber } from "../state/address";
import { type Loaded, useLoad } from "../state/hooks";
import { Choices } from "../widgets/Choices";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { Names, type VertexLink } from "../widgets/Names";
import { Problem } from "../widgets/Notice";
import { count, number, shorten, show } from "../words";
import { Evidence } from "./Evidence";
import { searchTable } from "./searchTable";

type Claim = [tone: "good" | "warn" | "plain", text: string];

/** What is known for certain about an answer. */
function claimOf({ status, details: { optimal, upperBound = 0, valid, b2, alpha = 0, beta } }: SearchResult): Claim {
  if (status === "not-found") return optimal ? ["good", "Proved: no such set holds the seeds."] : ["warn", "The method found no set that fits its definition."];
  if (valid === false) return ["warn", "This set does not obey the method's rule."];
  if (optimal) return ["good", "Proved: no larger quasi-clique holds the seeds."];
  if (optimal === false || b2 !== undefined)
    return [
      "plain",
      `Checked: this is a quasi-clique. Proved: none with the seeds has more than ${count(optimal === false ? upperBound : (b2 ?? 0), "member")}.`,
    ];
  if (beta !== undefined)
    return ["good", `Checked: every member is linked to at least ${number(beta)} here, counting itself, and no outsider to more than ${number(alpha)}.`];
  return ["plain", "A heuristic answer: the method proves nothing about it."];
}

function claimsOf(result: SearchResult): Claim[] {
  const claims = [claimOf(result)];
  if (result.status === "limit-reached") claims.push(["warn", "The search stopped at its limit of size or effort. This is the best so far."]);
  if (result.size > 0 && !result.containsSeeds) claims.push(["warn", "Not every seed is a member."]);
  return claims;
}

const scalesOf = (result: SearchResult): Scale[] => [result, ...(result.details.alternatives ?? [])];

function Description({ result: { name, central, shares }, linkOf }: { result: SearchResult; linkOf?: VertexLink }) {
  return !name ? null : (
    <>
      <Details pairs={[["Name", name], ...Object.entries(shares ?? {}).map(([attribute, share]): Figure => [attribute, show(share)])]} />
      <Names title="Most central members" names={central ?? []} linkOf={linkOf} />
    </>
  );
}

function Report({ result, scale, linkOf }: { result: SearchResult; scale: Scale; linkOf?: VertexLink }) {
  const { alternatives: _, scales: all, ...rest } = result.details;
  const details = { ...(all && { sizesOfScales: all.map(({ size }) => size) }), ...rest };
  const scales = scalesOf(result).map((one, place) => ({
    size: one.size,
    text: place === 0 ? `${number(one.size)} (best)` : number(one.size),
    href: link({ scale: place || null }),
    isCurrent: one === scale,
  }));
  const figures: Figure[] = [
    ["Members", number(scale.size)],
    ["Conductance", number(scale.conductance)],
    scale === result ? ["Density", number(result.density)] : ["Score", number(scale.score ?? null)],
  ];
  const { method, internalEdges, boundaryEdges, excluded } = result;
  return (
    <>
      <h2>The community of {shorten(result.seeds.join(", "), 120)}</h2>
      {scales.length > 1 && (
        <section>
          <h3>Scales, in members</h3>
          <Choices name="Scales" choices={scales.sort((a, b) => a.size - b.size)} />
        </section>
      )}
      <Figures figures={figures} />
      {claimsOf(result).map(([tone, text]) => (
        <p key={text} class={`notice ${tone}`}>
          {text}
        </p>
      ))}
      {scale === result && <Description result={result} linkOf={linkOf} />}
      {scale === result && result.evidence ? (
        <Evidence evidence={result.evidence} linkOf={linkOf} />
      ) : (
        <Names title="Members" names={scale.members} linkOf={linkOf} />
      )}
      {scale === result && <Details fields={{ method, internalEdges, boundaryEdges, ...(typeof excluded === "number" && { excluded }), ...details }} />}
    </>
  );
}

interface SearchViewProps {
  graphName: string;
  search: Loaded<SearchResult>;
  /** @param place That of the scale: 0 for the answer, then its alternatives. */
  cut: (result: SearchResult, scale: Scale, place: number, signal: AbortSignal) => Promise<Subgraph>;
  linkOf?: VertexLink;
}

export function SearchView({ graphName, search, cut, linkOf }: SearchViewProps) {
  const [result, wanted] = [search.value, wholeNumber(useAddress(), "scale") ?? 0];
  const place = result && wanted < scalesOf(result).length ? wanted : 0;
  const scale = result && scalesOf(result)[place];
  const scene = useLoad(
    (signal) =>
      result &&
      scale &&
      cut(result, scale, place, signal).then((subgraph) => searchScene(result.seeds, scale.members, subgraph, place === 0 ? result : undefined)),
    [scale],
  );
  return (
    <>
      <Stage
        scene={scene.value}
        busy={search.busy || scene.busy}
        fileName={`${graphName}-community`}
        table={result && scale && (async () => searchTable(scale === result ? result : { ...result, density: null, name: null, evidence: null, ...scale }))}
        onPick={linkOf && ((dot) => location.assign(linkOf(dot.key)))}
        action={linkOf && "Click to search from here"}
      />
      <div class="report">
        <Problem text={search.error ?? scene.error} />
        {result && scale && <Report result={result} scale={scale} linkOf={linkOf} />}
      </div>
    </>
  );
}
