import { useLayoutEffect, useState } from "preact/hooks";
import type { CommunityMap } from "../api/types";
import type { Point } from "../drawing/picture";
import { link } from "../state/address";
import { Chart } from "../widgets/Chart";
import { Choices } from "../widgets/Choices";
import { communities, number } from "../words";

const mostButtons = 8;

export const levelLink = (level: number | null) => link({ level, community: null, around: null, list: null });

/** @param canChange False where only one level can be shown. */
export function Levels({ map, canChange }: { map: CommunityMap; canChange: boolean }) {
  const shown = map.levels.findIndex(({ level }) => level === map.level);
  const [place, setPlace] = useState(shown);
  useLayoutEffect(() => setPlace(shown), [shown]);
  const chosen = map.levels[place];
  if (map.levels.length < 2 || !chosen) return null;
  if (map.levels.length <= mostButtons && canChange) {
    const choices = map.levels.map((one) => ({
      text: number(one.communities),
      href: levelLink(one.level),
      isCurrent: one.level === map.level,
    }));
    return (
      <section>
        <h3>Levels from fine to coarse, in communities</h3>
        <Choices name="Levels" choices={choices} />
      </section>
    );
  }
  const pointOf = ({ level, standardModularity }: typeof chosen): Point[] =>
    typeof standardModularity === "number" ? [[level, standardModularity]] : [];
  const description = `Level ${number(chosen.level)}: ${communities(chosen.communities)}`;
  const series = [{ name: "modularity", style: "line" as const, points: map.levels.flatMap(pointOf) }];
  return (
    <section class="levels">
      <Chart
        chart={{ title: description, x: "level", y: "modularity", logarithmic: false, series }}
        height={130}
        mark={pointOf(chosen)[0]}
      />
      {canChange && (
        <input
          type="range"
          aria-label="Level"
          aria-valuetext={description}
          max={map.levels.length - 1}
          value={place}
          onInput={(event) => setPlace(event.currentTarget.valueAsNumber)}
          onChange={(event) => location.assign(levelLink(map.levels[event.currentTarget.valueAsNumber]?.level ?? map.level))}
        />
      )}
    </section>
  );
}
