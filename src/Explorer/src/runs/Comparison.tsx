import { useEffect, useRef } from "preact/hooks";
import { get, route } from "../api/client";
import type { ComparedCommunity, ComparedPair, Job, Method, ResultComparison } from "../api/types";
import { useLoad } from "../state/hooks";
import { own, pageOf } from "../state/paging";
import { Details, type Figure, Figures } from "../widgets/Figures";
import { Problem } from "../widgets/Notice";
import { type Column, Table } from "../widgets/Table";
import { communities, number, vertices } from "../words";
import { describeOptions, runLink, titleOfRun } from "./runs";

const mostPairs = 1000;

const relations = {
  identical: "identical",
  matched: "matched",
  split: "split",
  merged: "merged",
  ended: "not found by B",
  born: "not found by A",
};

function Pairs({ first, second, comparison }: { first: Job; second: Job; comparison: ResultComparison }) {
  const side = (
    letter: string,
    job: Job,
    level: number | null,
    read: (pair: ComparedPair) => ComparedCommunity | null,
  ): Column<ComparedPair>[] => [
    {
      title: `In ${letter}`,
      cell: (pair) => {
        const community = read(pair);
        return community ? <a href={runLink(job, { level, community: community.id })}>Community {community.id}</a> : "–";
      },
    },
    {
      title: `Members in ${letter}`,
      isNumber: true,
      order: { sort: letter, descending: true },
      cell: (pair) => number(read(pair)?.size ?? null),
    },
  ];
  const keyOf = ({ relation, first, second, shared }: ComparedPair, sort = "") =>
    own({ relation, A: first?.size, B: second?.size, shared }, sort);
  return (
    <Table
      name="Communities compared"
      id={`${first.id} ${second.id}`}
      load={async (page) => pageOf(comparison.pairs, page, (pair) => keyOf(pair, page.sort))}
      keyOf={(pair) => `${pair.first?.id} ${pair.second?.id}`}
      rowsEach={20}
      columns={() => [
        { title: "Relation", order: { sort: "relation" }, cell: (pair) => relations[pair.relation] },
        ...side("A", first, comparison.first.level, (pair) => pair.first),
        ...side("B", second, comparison.second.level, (pair) => pair.second),
        { title: "In both", isNumber: true, order: { sort: "shared", descending: true }, cell: (pair) => number(pair.shared) },
      ]}
    />
  );
}

export function Comparison({ first, second, methods }: { first: Job; second: Job; methods?: Method[] }) {
  const { fresh, error, busy } = useLoad(
    (signal) => get<ResultComparison>(route`jobs/${first.id}/compare/${second.id}`, { limit: mostPairs }, signal),
    [],
  );
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current?.scrollIntoView({ block: "nearest" });
  }, [busy]);
  const about = (job: Job, side?: ResultComparison["first"]) =>
    [titleOfRun(job), describeOptions(job, methods), `version ${job.version}`, side && communities(side.communities)]
      .filter(Boolean)
      .join(" · ");
  const scores = fresh && {
    NMI: fresh.nmi,
    AMI: fresh.ami,
    ARI: fresh.ari,
    "Overlapping NMI": fresh.nmi === null ? fresh.overlappingNmi : null,
    F1: fresh.f1,
  };
  const leftOut = fresh ? fresh.first.leftOut + fresh.second.leftOut : 0;
  return (
    <section aria-label="Comparison" aria-busy={busy}>
      <h2 ref={heading}>Two runs compared</h2>
      <p>
        <strong>A:</strong> {about(first, fresh?.first)}
      </p>
      <p>
        <strong>B:</strong> {about(second, fresh?.second)}
      </p>
      <Problem text={error} />
      {fresh && scores && (
        <>
          <Figures figures={Object.entries(scores).flatMap(([name, value]): Figure[] => (value === null ? [] : [[name, number(value)]]))} />
          <p class="muted">
            Each measures how well the runs agree, and is 1 if they are the same. They count {vertices(fresh.vertices)}
            {leftOut > 0 && `, and leave out ${number(leftOut)} that only one run has`}.
          </p>
          <Details
            pairs={[
              [
                "Communities",
                Object.entries(relations)
                  .map(([name, text]) => `${number(own(fresh.counts, name) ?? 0)} ${text}`)
                  .join(", "),
              ],
            ]}
          />
          {fresh.omitted > 0 && (
            <p class="muted">
              These are the {number(fresh.pairs.length)} largest pairs, and {number(fresh.omitted)} more are left out.
            </p>
          )}
          <Pairs first={first} second={second} comparison={fresh} />
        </>
      )}
    </section>
  );
}
