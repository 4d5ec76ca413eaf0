// Turns the server's answers into scenes: what a picture shows, before anything has a place.
import type { Community, CommunityMap, SearchResult, Subgraph } from "../api/types";
import { chain, communities, count, number, shorten, vertices } from "../words";

export interface Dot {
  /** A vertex's name, or a community's id. */
  key: string;
  label: string;
  /** What pointing at it tells. */
  note: string;
  /** Its degree or size, which decides its area. */
  weight: number;
  /** The groups whose colours it has. */
  colours: number[];
  /** The regions that it lies in. */
  regions: number[];
  faint?: boolean;
  ringed?: boolean;
  /** A colour in the place of its groups'. */
  fill?: string;
  isFilteredOut?: boolean;
  /** Whether it was looked up. */
  isMarked?: boolean;
}

export type Sign = "ring" | "faint" | "shared" | "neutral" | "mark";

/** It has a sign or a fill. */
export interface LegendEntry {
  sign?: Sign;
  fill?: string;
  text: string;
}

export interface Scene {
  kind: "vertices" | "map";
  title: string;
  dots: Dot[];
  edges: Subgraph["edges"];
  /** By region. */
  captions: Map<number, string>;
  /** For when the dots' colours mean something else than their regions'. */
  hasGreyRegions?: boolean;
  legend: LegendEntry[];
  /** What is left out, if anything is. */
  partial: string;
}

/** Up to here a graph is drawn whole. PlotPages.cs has the same number. */
export const largestDrawnWhole = 2000;

export const shownLevel = (map: CommunityMap) => map.levels.find((level) => level.level === map.level);

function find(map: CommunityMap, id: number): { community?: Community; leader?: string } {
  const place = map.communities.findIndex((community) => community.id === id);
  return { community: map.communities[place], leader: map.communities[place]?.central?.[0] ?? map.survey.hubs[place] };
}

/** For a picture: a name that comes from attributes, or else the most central member's. A bare name could be taken for a size. */
function shortNameOf(map: CommunityMap, id: number, known?: Community): string {
  const { community = known, leader = known?.central?.[0] } = find(map, id);
  if (community?.name && Object.keys(community.keys ?? {}).some((attribute) => community.name?.startsWith(`${attribute} `.slice(0, 30))))
    return community.name;
  return leader === undefined ? `Community ${id}` : `${community?.size === 1 ? "Only" : "Around"} ${leader}`;
}

export const leaderOf = (map: CommunityMap, id: number) => find(map, id).leader;

export const nameOf = (map: CommunityMap, id: number) => find(map, id).community?.name ?? shortNameOf(map, id);

function sceneOf(
  title: string,
  subgraph: Subgraph,
  size: number,
  dress: (vertex: Subgraph["vertices"][number], place: number) => Partial<Dot>,
): Scene {
  const dots = subgraph.vertices.map((vertex, place): Dot => {
    const { name, degree } = vertex;
    return { key: name, label: name, note: count(degree, "edge"), weight: degree, colours: [], regions: [], ...dress(vertex, place) };
  });
  const parts = [
    subgraph.members < size && `a dense part, ${number(subgraph.members)} of ${vertices(size)}`,
    subgraph.edgesLeftOut > 0 && `${number(subgraph.edges.length)} of ${count(subgraph.edges.length + subgraph.edgesLeftOut, "edge")}`,
    subgraph.moreFringe && dots.length > subgraph.members && `the ${number(dots.length - subgraph.members)} closest outside neighbours`,
  ].filter(Boolean);
  const partial = parts.length === 0 ? "" : `Showing only ${parts.join("; ")}.`;
  return { kind: "vertices", title, dots, edges: subgraph.edges, captions: new Map(), legend: [], partial };
}

function withLegend(scene: Scene, ringed: string): Scene {
  const signs: [Sign, string, (dot: Dot) => unknown][] = [
    ["ring", ringed, (dot) => dot.ringed],
    ["shared", "in several communities", (dot) => dot.colours.length > 1],
    ["faint", "pale: outside, but linked", (dot) => dot.faint],
    ["neutral", "in no community", (dot) => !dot.faint && dot.colours.length === 0],
  ];
  return { ...scene, legend: signs.filter(([, , applies]) => scene.dots.some(applies)).map(([sign, text]) => ({ sign, text })) };
}

/** Marks the dots with these keys, which stand for a vertex that was looked up. */
export function withMarks(scene: Scene, keys: string[], vertex: string): Scene {
  const dots = scene.dots.map((dot) => (keys.includes(dot.key) ? { ...dot, isMarked: true } : dot));
  const text = `${scene.kind === "map" ? "holds " : ""}${shorten(vertex, 40)}`;
  return dots.some((dot) => dot.isMarked) ? { ...scene, dots, legend: [{ sign: "mark", text }, ...scene.legend] } : scene;
}

export const graphScene = (name: string, subgraph: Subgraph): Scene =>
  sceneOf(`The graph ${name}`, subgraph, subgraph.size, () => ({ colours: [0] }));

export function searchScene({ seeds, members, evidence, name: caption }: SearchResult, subgraph: Subgraph): Scene {
  const [inside, seeded] = [new Set(members), new Set(seeds)];
  const notes = new Map(
    evidence?.map(({ vertex, rank, score, path }) => [vertex, `rank ${rank} · score ${score.toFixed(2)} · ${chain(path)}`]),
  );
  const dress = ({ name }: { name: string }) => ({
    ringed: seeded.has(name),
    ...(inside.has(name) ? { colours: [0], regions: [0] } : { faint: true }),
    ...(notes.has(name) && { note: notes.get(name) }),
  });
  const scene = sceneOf(`The community of ${seeds.slice(0, 5).join(", ")}`, subgraph, members.length, dress);
  return withLegend({ ...scene, captions: new Map(caption ? [[0, caption]] : []) }, "seed");
}

/** The whole graph in its communities, or the one that is opened with its fringe. */
export function resultScene(map: CommunityMap, subgraph: Subgraph, community?: Community): Scene {
  const [opened, shown] = [community?.id, community ? [community] : map.communities];
  // In an even community nearly all members are central, and a ring on each would say nothing.
  const ringsEach = (size: number) => Math.min(opened === undefined ? 2 : 5, Math.floor(size / (subgraph.members > 300 ? 15 : 3)));
  const central = new Set(shown.flatMap(({ central = [], size }) => central.slice(0, ringsEach(size))));
  const title = opened === undefined ? `The communities that ${map.method} found` : (community?.name ?? nameOf(map, opened));
  const scene = sceneOf(title, subgraph, subgraph.size, ({ name, degree, communities, confidence }, place) => {
    const faint = place >= subgraph.members;
    const homes = communities.slice(0, 4).map((id) => shortNameOf(map, id));
    const certainty = typeof confidence === "number" ? [`confidence ${number(confidence)}`] : [];
    return {
      colours: communities,
      regions: faint ? [] : opened === undefined ? communities : [opened],
      faint,
      ringed: !faint && central.has(name),
      note: [count(degree, "edge"), ...homes, ...(communities.length > homes.length ? ["…"] : []), ...certainty].join(" · "),
    };
  });
  const captions = new Map(shown.map((one) => [one.id, shortNameOf(map, one.id, one)]));
  return withLegend({ ...scene, captions }, "most central");
}

export function mapScene(map: CommunityMap): Scene {
  const total = shownLevel(map)?.communities ?? 0;
  const dot = ({ id, size }: Community): Dot => ({
    key: `${id}`,
    label: shortNameOf(map, id),
    note: vertices(size),
    weight: size,
    colours: [id],
    regions: [],
  });
  const which =
    total > map.communities.length ? `only the ${number(map.communities.length)} largest of ${communities(total)}` : "each community";
  return {
    kind: "map",
    title: `A map of the communities that ${map.method} found`,
    dots: map.communities.map(dot),
    edges: map.survey.links.map(({ source, target, edges, shared }) => ({ source, target, weight: edges + shared })),
    captions: new Map(),
    legend: [{ sign: "neutral", text: "a community, with its number of members" }],
    partial: `Showing ${which}, with the strongest links${map.survey.estimated ? " in a sample" : ""}.`,
  };
}
