// A job's result, in the explorer and in a plot file.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Community, CommunityMap, Subgraph } from "../api/types";
import { colourOf } from "../drawing/colours";
import { Dendrogram } from "../drawing/Dendrogram";
import { Stage } from "../drawing/Stage";
import { type Dot, largestDrawnWhole, mapScene, nameOf, resultScene, type Scene, shownLevel } from "../drawing/scene";
import { go, link, useAddress, wholeNumber } from "../state/address";
import { useLoad } from "../state/hooks";
import { Choices } from "../widgets/Choices";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { Names, type VertexLink } from "../widgets/Names";
import { Problem } from "../widgets/Notice";
import { communities, number, shorten, show, vertices } from "../words";
import { Levels } from "./Levels";

const longestList = 500;
const sureConfidence = 0.9;

const levelLink = (level: number) => link({ level, community: null });

const Swatch = ({ id }: { id: number }) => <span class="swatch" style={{ background: colourOf(id) }} />;

/** @param around A member that must be in the picture, if not all fit. */
export function CommunityLink({ map, id, size, central = [], around }: Community & { map: CommunityMap; around?: string }) {
  const [name, members] = [nameOf(map, id), central.slice(0, 6).join(", ")];
  return (
    <a class="row" href={link({ community: id, around: around ?? null })}>
      <Swatch id={id} />
      <span>
        {shorten(name, 80)}
        {members !== name && <span class="muted">{shorten(members, 80)}</span>}
      </span>
      <span class="muted">{number(size)}</span>
    </a>
  );
}

/** @param job Its id, where there is a server to ask for more. */
function Overview({ map, job, children }: { map: CommunityMap; job?: string; children: ComponentChildren }) {
  const [shown, setShown] = useState(24);
  const { communities: total = 0, modularity = null } = shownLevel(map) ?? {};
  const figures: [name: string, value: number | null, applies: boolean][] = [
    ["Communities", total, true],
    ["Modularity", modularity, modularity !== null],
    ["In several", map.survey.shared, map.survey.shared > 0],
    ["In none", map.survey.unassigned, map.survey.unassigned > 0],
    ["Seconds", map.seconds, true],
  ];
  return (
    <>
      <h2>Found by {map.method}</h2>
      <Figures figures={figures.filter(([, , applies]) => applies).map(([name, value]): Figure => [name, number(value)])} />
      <Levels map={map} linkOf={job ? levelLink : undefined} />
      {children}
      <ul aria-label="Communities">
        {map.communities.slice(0, shown).map((community) => (
          <li key={community.id}>
            <CommunityLink map={map} {...community} />
          </li>
        ))}
      </ul>
      {shown < map.communities.length ? (
        <button type="button" onClick={() => setShown(Number.POSITIVE_INFINITY)}>
          {number(map.communities.length - shown)} more
        </button>
      ) : (
        total > map.communities.length && (
          <p class="muted">
            These are the largest of {communities(total)}.{" "}
            {job && map.communities.length < longestList && <a href={link({ largest: longestList })}>Show up to {longestList}</a>}
          </p>
        )
      )}
      <Details fields={{ ...map.details, ...(job && { job }) }} />
    </>
  );
}

function Opened({ map, id, subgraph, linkOf }: { map: CommunityMap; id: number; subgraph?: Subgraph; linkOf?: VertexLink }) {
  const community = map.communities.find((one) => one.id === id);
  const [size, members] = [community?.size ?? subgraph?.size, subgraph?.vertices.slice(0, subgraph.members) ?? []];
  const namesOf = (some: typeof members) => some.map((member) => member.name);
  const inDoubt = members.filter(({ confidence }) => (confidence ?? 1) < sureConfidence).sort((a, b) => (a.confidence ?? 1) - (b.confidence ?? 1));
  const confidences = new Map(inDoubt.map(({ name, confidence = null }) => [name, number(confidence)]));
  return (
    <>
      <h2>
        <Swatch id={id} /> {shorten(nameOf(map, id), 120)}
      </h2>
      <p class="muted">
        Community {id}
        {size !== undefined && ` · ${vertices(size)}`}
        {community?.probability !== undefined && ` · links two members with probability ${number(community.probability)}`}
        {typeof community?.conductance === "number" && ` · conductance ${number(community.conductance)}`}
        {typeof community?.stability === "number" && ` · stability ${number(community.stability)}`}
      </p>
      <Details pairs={Object.entries(community?.keys ?? {}).map(([attribute, value]): Figure => [attribute, show(value)])} />
      <Names title="Most central members" names={community?.central ?? []} linkOf={linkOf} />
      <Names title="Members in doubt, with their confidence" names={namesOf(inDoubt)} notes={confidences} linkOf={linkOf} />
      <Names title="Also in other communities" names={namesOf(members.filter((member) => member.communities.length > 1))} linkOf={linkOf} />
      <Names title={members.length === size ? "Members" : "Members shown"} names={namesOf(members)} linkOf={linkOf} />
    </>
  );
}

interface ResultViewProps {
  graphName: string;
  map: CommunityMap;
  busy?: boolean;
  /** Gives the whole graph, or a community with its fringe. */
  cut: (community: number | undefined, signal: AbortSignal) => Promise<Subgraph>;
  /** What only a server can do. */
  live?: { job: string; linkOf: VertexLink; table: () => Promise<Blob>; finder: ComponentChildren };
}

export function ResultView({ graphName, map, busy, cut, live }: ResultViewProps) {
  const [address, { tree }] = [useAddress(), map.survey];
  const opened = wholeNumber(address, "community");
  const pictures = [...(map.vertices <= largestDrawnWhole ? ["Vertices"] : []), "Map", ...(tree?.joins.length ? ["Dendrogram"] : [])];
  const picture = opened === undefined ? (pictures.find((name) => name.toLowerCase() === address.get("picture")) ?? pictures[0]) : "Vertices";
  const drawn = useLoad<{ scene: Scene; subgraph?: Subgraph; opened?: number }>(
    (signal) =>
      picture === "Vertices"
        ? cut(opened, signal).then((subgraph) => ({ scene: resultScene(map, subgraph, opened), subgraph, opened }))
        : Promise.resolve({ scene: mapScene(map) }),
    [map, opened, picture],
  );
  const choices = pictures.map((text) => ({ text, href: link({ picture: text.toLowerCase() }), isCurrent: text === picture }));
  const lead =
    opened !== undefined ? (
      <Choices name="Pictures" choices={[{ text: "← All communities", href: link({ community: null, around: null }), isCurrent: false }]} />
    ) : (
      choices.length > 1 && <Choices name="Pictures" choices={choices} />
    );
  const downloads = { fileName: `${graphName}-${map.method}`, table: live?.table };
  const pick = (dot: Dot, scene: Scene) => (scene.kind === "map" ? go({ community: dot.key, around: null }) : live && location.assign(live.linkOf(dot.key)));
  const action = picture === "Map" ? "Click to open" : live && "Click to search from here";
  return (
    <>
      {picture === "Dendrogram" && tree ? (
        <Dendrogram {...downloads} tree={tree} level={map.level} onCut={live && ((level) => location.assign(levelLink(level)))}>
          {lead}
        </Dendrogram>
      ) : (
        <Stage {...downloads} scene={drawn.value?.scene} busy={busy || drawn.busy} onPick={action ? pick : undefined} action={action}>
          {lead}
        </Stage>
      )}
      <div class="report">
        <Problem text={drawn.error} />
        {opened === undefined ? (
          <Overview map={map} job={live?.job}>
            {live?.finder}
          </Overview>
        ) : (
          <Opened map={map} id={opened} subgraph={drawn.value?.opened === opened ? drawn.value.subgraph : undefined} linkOf={live?.linkOf} />
        )}
      </div>
    </>
  );
}
