import { useLayoutEffect, useState } from "preact/hooks";
import type { CommunityMap } from "../api/types";
import type { Point } from "../drawing/picture";
import { Chart } from "../widgets/Chart";
import { Choices } from "../widgets/Choices";
import { communities, number } from "../words";

const mostButtons = 8;

/** @param linkOf Absent where only one level can be shown. */
export function Levels({ map, linkOf }: { map: CommunityMap; linkOf?: (level: number) => string }) {
  const shown = map.levels.findIndex(({ level }) => level === map.level);
  const [place, setPlace] = useState(shown);
  useLayoutEffect(() => setPlace(shown), [shown]);
  const chosen = map.levels[place];
  if (map.levels.length < 2 || !chosen) return null;
  if (map.levels.length <= mostButtons && linkOf) {
    const choices = map.levels.map((one) => ({ text: number(one.communities), href: linkOf(one.level), isCurrent: one.level === map.level }));
    return (
      <section>
        <h3>Levels, in communities</h3>
        <Choices name="Levels" choices={choices} />
      </section>
    );
  }
  const points = map.levels.flatMap(({ level, modularity }): Point[] => (modularity === null ? [] : [[level, modularity]]));
  const description = `Level ${number(chosen.level)}: ${communities(chosen.communities)}`;
  return (
    <section class="levels">
      <Chart
        chart={{ title: description, x: "level", y: "modularity", logarithmic: false, series: [{ name: "modularity", style: "line", points }] }}
        height={130}
        mark={chosen.modularity === null ? undefined : [chosen.level, chosen.modularity]}
      />
      {linkOf && (
        <input
          type="range"
          aria-label="Level"
          aria-valuetext={description}
          max={map.levels.length - 1}
          value={place}
          onInput={(event) => setPlace(event.currentTarget.valueAsNumber)}
          onChange={(event) => location.assign(linkOf(map.levels[event.currentTarget.valueAsNumber]?.level ?? map.level))}
        />
      )}
    </section>
  );
}
