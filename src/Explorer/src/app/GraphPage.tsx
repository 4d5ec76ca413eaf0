import type { ComponentChildren } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { get, route } from "../api/client";
import { verticesOfGraph } from "../api/tables";
import type { GraphInfo } from "../api/types";
import { RunsTab } from "../runs/RunsTab";
import { link, useAddress, wholeNumber } from "../state/address";
import { CatalogueContext } from "../state/catalogue";
import { useLoad, useRevision } from "../state/hooks";
import { noFilter } from "../views/lens";
import { Choices } from "../widgets/Choices";
import { Problem } from "../widgets/Notice";
import { shorten } from "../words";
import { type Files, GraphTab } from "./GraphTab";
import { JobTab } from "./JobTab";
import { SearchTab } from "./SearchTab";
import { VersionArrows, VersionList, versionLink } from "./Versions";

const tabs = { graph: "Graph", search: "Search", communities: "Communities", runs: "Runs" };

interface GraphPageProps {
  name: string;
  files: Files;
  before: ComponentChildren;
  after: ComponentChildren;
}

export function GraphPage({ name, files, before, after }: GraphPageProps) {
  const address = useAddress();
  const version = wholeNumber(address, "version");
  const { value: graph, error } = useLoad((signal) => get<GraphInfo>(route`graphs/${name}`, { version }, signal), [version]);
  const [revision, reload] = useRevision();
  const versions =
    useLoad((signal) => graph && get<GraphInfo[]>(route`graphs/${name}/versions`, {}, signal), [graph, revision]).value ?? [];
  const tab = Object.keys(tabs).find((one) => one === address.get("tab")) ?? "graph";
  const catalogue = useMemo(
    () => graph && { vertices: verticesOfGraph(graph), attributes: graph.attributes, weighted: graph.weighted, isPlot: false },
    [graph],
  );

  // With its version in the address, a shared view stays the same when the graph changes.
  useEffect(() => {
    if (graph && version === undefined) location.replace(link({ version: graph.version }));
  }, [graph]);
  const choices = Object.entries(tabs).map(([one, text]) => ({
    text,
    href: link({ ...noFilter, tab: one, vertex: null }),
    isCurrent: one === tab,
  }));
  return (
    <>
      <header class="bar">
        {before}
        <h1>{shorten(name, 128)}</h1>
        <Choices name="Views" choices={choices} />
        {graph && <VersionArrows graph={graph} versions={versions} />}
        {after}
      </header>
      {graph && catalogue ? (
        <CatalogueContext value={catalogue}>
          <main class={tab === "runs" ? "sheet" : "workspace"}>
            {tab === "graph" && (
              <GraphTab graph={graph} files={files}>
                <VersionList graph={graph} versions={versions} onChange={reload} />
              </GraphTab>
            )}
            {tab === "search" && <SearchTab graph={graph} />}
            {tab === "communities" && <JobTab graph={graph} />}
            {tab === "runs" && <RunsTab graph={graph} />}
          </main>
        </CatalogueContext>
      ) : (
        <main class="sheet narrow">
          <Problem text={error}>
            {version !== undefined && <a href={versionLink(null)}>Open the latest version</a>} <a href="#/">See all graphs</a>
          </Problem>
        </main>
      )}
    </>
  );
}
