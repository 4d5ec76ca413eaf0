// A job's result, in the explorer and in a plot file.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { CommunitySource, VertexSource } from "../api/tables";
import type { CommunityMap, Subgraph } from "../api/types";
import { Dendrogram } from "../drawing/Dendrogram";
import { largestDrawnWhole, mapScene, resultScene, shownLevel } from "../drawing/scene";
import { link, useAddress, wholeNumber } from "../state/address";
import { useLoad } from "../state/hooks";
import { Choices } from "../widgets/Choices";
import { Notes } from "../widgets/Notice";
import { fileNameOf, number } from "../words";
import { CommunityTable } from "./CommunityTable";
import { Exhibit, LiveStage } from "./Exhibit";
import { levelLink } from "./Levels";
import { Memberships } from "./Memberships";
import { Opened, Overview } from "./ResultReport";
import { VertexPanel } from "./VertexPanel";
import { VertexTable } from "./VertexTable";

/** One level of a result, and the ways to ask for more of it. */
export interface Result {
  map: CommunityMap;
  /** Gives the whole graph, or a community with its fringe. */
  cut: (community: number | undefined, around: string | undefined, signal: AbortSignal) => Promise<Subgraph>;
  vertices: VertexSource;
  communities: CommunitySource;
  /** What the names of its downloads start with. */
  names: string[];
  /** What only a server can do. */
  live?: { job: string; notes: string[]; table: (community?: number) => Promise<Blob>; actions: (name: string) => ComponentChildren };
}

function Listing({ result, opened, parts }: { result: Result; opened?: number; parts: number }) {
  const { map, vertices, communities, live } = result;
  const [address, { shared, unassigned }] = [useAddress(), map.survey];
  const counts =
    opened === undefined
      ? { Communities: shownLevel(map)?.communities, "In several": shared, "In none": unassigned }
      : { Members: undefined, Parts: parts };
  const lists = Object.entries(counts)
    .filter(([, total], place) => place === 0 || total)
    .map(([name, total]) => ({ name, total, field: name.toLowerCase().replace("in ", "") }));
  const list = lists.find(({ field }) => field === address.get("list")) ?? lists[0];
  if (!list) return null;
  const id = `${live?.job} ${map.level} ${opened} ${list.field}`;
  const choices = lists.map(({ name, total, field }) => ({
    text: total === undefined ? name : `${name} (${number(total)})`,
    href: link({ list: field }),
    isCurrent: field === list.field,
  }));
  const memberships = list.field === "several" || list.field === "none" ? list.field : undefined;
  return (
    <>
      {lists.length > 1 ? <Choices name="Tables" choices={choices} /> : <h2>{choices[0]?.text}</h2>}
      {memberships || list.field === "members" ? (
        <VertexTable
          name={list.name}
          id={id}
          source={vertices}
          query={{ community: opened, memberships }}
          isRanked={live && !memberships}
        />
      ) : (
        <CommunityTable id={id} map={map} source={communities} community={opened} />
      )}
    </>
  );
}

/** @param isStale Whether another level is on its way. */
export function ResultView({ result, isStale }: { result: Result; isStale?: boolean }) {
  const { map, cut, vertices, communities, live } = result;
  const [address, { tree }] = [useAddress(), map.survey];
  const [opened, around, vertex] = [wholeNumber(address, "community"), address.get("around") ?? undefined, address.get("vertex")];
  const pictures = [...(map.vertices <= largestDrawnWhole ? ["Vertices"] : []), "Map", ...(tree?.joins.length ? ["Dendrogram"] : [])];
  const picture =
    opened === undefined ? (pictures.find((name) => name.toLowerCase() === address.get("picture")) ?? pictures[0]) : "Vertices";
  const listing = useLoad(
    (signal) => (opened === undefined ? undefined : communities({ community: opened, limit: 0 }, signal)),
    [map, opened],
  );
  const subgraph = useLoad((signal) => (picture === "Vertices" ? cut(opened, around, signal) : undefined), [map, opened, around, picture]);
  const whole = listing.fresh?.whole;
  const scene = useMemo(() => {
    if (picture !== "Vertices") return mapScene(map);
    return subgraph.fresh && (opened === undefined || whole) ? resultScene(map, subgraph.fresh, whole) : undefined;
  }, [map, picture, subgraph.fresh, whole]);
  const homes = useLoad(
    (signal) => (vertex !== null && picture === "Map" ? vertices({ vertices: [vertex] }, signal) : undefined),
    [map, vertex, picture],
  );
  const choices = pictures.map((text) => ({ text, href: link({ picture: text.toLowerCase() }), isCurrent: text === picture }));
  const back = { text: "← All communities", href: link({ community: null, around: null, list: null }), isCurrent: false };
  const lead = (opened !== undefined || choices.length > 1) && (
    <Choices name="Pictures" choices={opened === undefined ? choices : [back]} />
  );
  const part = opened === undefined ? (picture ?? "").toLowerCase() : `community${opened}`;
  const downloads = {
    fileName: fileNameOf(...result.names, map.method, `level${map.level}`, part),
    table: live && (() => live.table(opened)),
  };
  const stage =
    picture === "Dendrogram" && tree ? (
      <Dendrogram {...downloads} tree={tree} level={map.level} onCut={live && ((level) => location.assign(levelLink(level)))}>
        {lead}
      </Dendrogram>
    ) : (
      <LiveStage
        {...downloads}
        scene={scene}
        busy={isStale || subgraph.busy || listing.busy}
        problem={subgraph.error ?? listing.error}
        homes={homes.fresh?.rows[0]?.communities}
      >
        {lead}
      </LiveStage>
    );
  return (
    <>
      <div class="report">
        {opened === undefined ? <Overview map={map} job={live?.job} /> : listing.fresh && <Opened map={map} listing={listing.fresh} />}
        {opened === undefined && <Notes notes={live?.notes ?? []} />}
      </div>
      <Exhibit
        subject={opened === undefined ? "all" : `${map.level} ${opened}`}
        picture={stage}
        isTall={opened === undefined && picture !== "Map"}
      >
        {(opened === undefined || whole) && <Listing result={result} opened={opened} parts={listing.fresh?.total ?? 0} />}
      </Exhibit>
      <VertexPanel actions={live && (({ name }) => live.actions(name))}>
        {(name) => <Memberships name={name} source={vertices} opened={opened} map={map} />}
      </VertexPanel>
    </>
  );
}
