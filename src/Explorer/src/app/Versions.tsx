import { useState } from "preact/hooks";
import { remove, route } from "../api/client";
import type { GraphInfo } from "../api/types";
import { link } from "../state/address";
import { RemoveButton } from "../widgets/RemoveButton";
import { count, moment, number } from "../words";
import { RemoveGraph } from "./Home";

interface VersionProps {
  graph: GraphInfo;
  /** The oldest first. */
  versions: GraphInfo[];
}

/** A search is run again on the other version, where its scales may be others. A job belongs to its own. */
export const versionLink = (version: number | null) =>
  link({ version, "option.scale": null, job: null, level: null, community: null, around: null, list: null });

export function VersionArrows({ graph, versions }: VersionProps) {
  const numbers = versions.map(({ version }) => version);
  const [previous, next] = [numbers.findLast((version) => version < graph.version), numbers.find((version) => version > graph.version)];
  const button = (name: string, sign: string, version?: number) => (
    <button type="button" aria-label={name} aria-disabled={!version} onClick={() => version && location.assign(versionLink(version))}>
      {sign}
    </button>
  );
  return (
    <div class="joined versions">
      {button("Previous version", "‹", previous)}
      <span role="status">
        Version {graph.version} of {Math.max(graph.version, numbers.at(-1) ?? 0)}
      </span>
      {button("Next version", "›", next)}
    </div>
  );
}

export function VersionList({ graph, versions, onChange }: VersionProps & { onChange: () => void }) {
  const [shown, setShown] = useState(5);
  const latest = versions.at(-1)?.version;
  const drop = async (version: number) => {
    await remove(route`graphs/${graph.name}/versions/${`${version}`}`);
    if (version === graph.version) location.replace(versionLink(latest ?? null));
    onChange();
  };
  const consequence = "Runs on it keep their figures, but can no longer be drawn.";
  return (
    <section>
      <h3>Versions</h3>
      <ul class="rows" aria-label="Versions">
        {versions
          .toReversed()
          .slice(0, shown)
          .map(({ version, edges, created }) => (
            <li key={version} aria-current={version === graph.version}>
              <span>
                <a href={versionLink(version)}>Version {version}</a>{" "}
                <span class="muted">{`${count(edges, "edge")} · ${moment(created)}`}</span>
              </span>
              {version !== latest && (
                <RemoveButton need="write" what={`version ${version}`} consequence={consequence} remove={() => drop(version)} />
              )}
            </li>
          ))}
      </ul>
      <div class="actions">
        {versions.length > shown && (
          <button type="button" onClick={() => setShown(shown + 50)}>
            {number(versions.length - shown)} more
          </button>
        )}
        <RemoveGraph graph={graph} text="Remove the graph" onRemoved={() => location.assign("#/")} />
      </div>
      {versions.length > 1 && <p class="muted">The latest version cannot be removed alone. To undo it, add another.</p>}
    </section>
  );
}
