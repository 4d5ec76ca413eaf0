// What stands beside the picture of a job's result.
import type { CommunityListing, CommunityMap } from "../api/types";
import { shownLevel } from "../drawing/scene";
import { link } from "../state/address";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { Names } from "../widgets/Names";
import { count, number, shares, shorten } from "../words";
import { CommunityLink, Swatch, titleOf } from "./CommunityLink";
import { Levels } from "./Levels";

const mostOnMap = 500;

/** @param job Its id, where there is a server to ask for more. */
export function Overview({ map, job }: { map: CommunityMap; job?: string }) {
  const { communities: total = 0, modularity = null, standardModularity = null } = shownLevel(map) ?? {};
  const figures: [name: string, value: number | null, applies: boolean][] = [
    ["Communities", total, true],
    ["Modularity", standardModularity, standardModularity !== null],
    ["In several", map.survey.shared, map.survey.shared > 0],
    ["In none", map.survey.unassigned, map.survey.unassigned > 0],
    ["Seconds", map.seconds, true],
  ];
  return (
    <>
      <h2>Found by {map.method}</h2>
      <Figures figures={figures.filter(([, , applies]) => applies).map(([name, value]): Figure => [name, number(value)])} />
      {modularity !== standardModularity && (
        <p class="muted">
          Modularity is at resolution 1, so that runs can be compared. At this run's own resolution it is {number(modularity)}.
        </p>
      )}
      <Levels map={map} canChange={job !== undefined} />
      {job && total > map.communities.length && map.communities.length < mostOnMap && (
        <p class="muted">
          The table has every community. <a href={link({ largest: mostOnMap, picture: "map" })}>Draw up to {mostOnMap} on the map</a>
        </p>
      )}
      <Details fields={{ ...map.details, ...(job && { job }) }} />
    </>
  );
}

/** One community, with the ways up and down from it. */
export function Opened({ map, listing: { whole, above, total, level } }: { map: CommunityMap; listing: CommunityListing }) {
  if (!whole) return null;
  const { id, size, conductance, stability, probability, internalWeight, boundaryWeight } = whole;
  const figures: [string, number | null | undefined][] = [
    ["Members", size],
    ["Conductance", conductance],
    ["Stability", stability],
  ];
  const weights = { weightInside: internalWeight, weightOutside: boundaryWeight, ...(probability !== undefined && { probability }) };
  return (
    <>
      <h2>
        <Swatch id={id} /> {shorten(titleOf(whole, map), 120)}
      </h2>
      <p class="muted">
        Community {id} of level {number(map.level)}
      </p>
      <Figures figures={figures.flatMap(([name, value]): Figure[] => (typeof value === "number" ? [[name, number(value)]] : []))} />
      {(above || total > 0) && (
        <nav aria-label="Hierarchy">
          <ul class="rows">
            {above && (
              <li>
                <span>
                  ↑ Part of <CommunityLink community={above} />
                </span>
                <span class="muted">{count(above.size, "member")}</span>
              </li>
            )}
            {total > 0 && (
              <li>
                <span>
                  ↓ Falls into <a href={link({ list: "parts" })}>{count(total, "part")}</a>
                </span>
                <span class="muted">level {number(level)}</span>
              </li>
            )}
          </ul>
        </nav>
      )}
      <Details pairs={shares(whole.shares, size)} fields={weights} />
      <Names title="Most central members" names={map.communities.find((one) => one.id === id)?.central ?? whole.central ?? []} />
    </>
  );
}
