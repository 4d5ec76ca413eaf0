import karate from "../../../../samples/karate.txt";
import novel from "../../../../samples/les-miserables.csv";
import { upload } from "../api/client";
import type { GraphInfo } from "../api/types";
import { nameFor } from "./names";

export const samples = [
  {
    title: "Karate club",
    about: "34 members of a club that split in two (Zachary, 1977)",
    file: new File([karate], "karate.txt"),
    shape: { vertices: 34, edges: 78, weighted: false, highestDegree: 17 },
  },
  {
    title: "Les Misérables",
    about: "77 characters, linked by the chapters they share (Knuth, 1993)",
    file: new File([novel], "les-miserables.csv"),
    shape: { vertices: 77, edges: 254, weighted: true, highestDegree: 36 },
  },
];

type Sample = (typeof samples)[number];

function isCopy({ vertices, edges, weighted, degrees }: GraphInfo, { shape }: Sample): boolean {
  return vertices === shape.vertices && edges === shape.edges && weighted === shape.weighted && degrees.max === shape.highestDegree;
}

/** Its own name, unless another graph has that, and the stored copy if there is one. */
export function locate(sample: Sample, graphs: GraphInfo[]): { name: string; copy?: GraphInfo } {
  for (let attempt = 1; ; attempt++) {
    const name = nameFor(sample.file) + (attempt === 1 ? "" : `-${attempt}`);
    const copy = graphs.find((graph) => graph.name === name);
    if (!copy || isCopy(copy, sample)) return { name, copy };
  }
}

export async function openSample(sample: Sample, graphs: GraphInfo[]): Promise<GraphInfo> {
  const [{ name, copy }, { file }] = [locate(sample, graphs), sample];
  return copy ?? upload({ method: "PUT", path: `graphs/${name}`, file, query: { fileName: file.name }, onlyNew: true });
}
