import type { VertexSource } from "../api/tables";
import type { CommunityMap } from "../api/types";
import { useLoad } from "../state/hooks";
import { Problem } from "../widgets/Notice";
import { count, number } from "../words";
import { CommunityLink } from "./CommunityLink";
import { Standing } from "./VertexPanel";

interface MembershipsProps {
  name: string;
  /** The vertices of a job, at one level. */
  source: VertexSource;
  /** The community that is open. */
  opened?: number;
  map?: CommunityMap;
  job?: string;
}

/** A vertex's communities at each level of a result, and why it is in the one that is shown. */
export function Memberships({ name, source, opened, ...links }: MembershipsProps) {
  const { fresh, error } = useLoad(
    async (signal) => {
      const [row] = (await source({ vertices: [name], details: true }, signal)).rows;
      const community = row?.communities?.find((id) => id === opened) ?? row?.communities?.[0];
      const [member] = community === undefined ? [] : (await source({ vertices: [name], community }, signal)).rows;
      return { row, member, home: row?.ties?.find((tie) => tie.community.id === community)?.community };
    },
    [source, name, opened],
  );
  const { row, member, home } = fresh ?? {};
  if (!row) return fresh ? <p class="notice">The run has left this vertex out.</p> : <Problem text={error} />;
  return (
    <>
      <section>
        <h3>Its communities</h3>
        {row.communities?.length === 0 && <p>It is in no community on this level.</p>}
        <ul class="rows" aria-label="Its communities">
          {row.levels?.map((community) => (
            <li key={`${community.level} ${community.id}`}>
              <CommunityLink community={community} around={name} {...links} />
              <span class="muted">
                {community.level !== undefined && `level ${number(community.level)} · `}
                {Number.isFinite(community.size) && count(community.size, "member")}
              </span>
            </li>
          ))}
        </ul>
      </section>
      {row.ties?.[0] && (
        <section>
          <h3>{home ? `Why it is in community ${home.id}` : "Where its edges lead"}</h3>
          {member && home && <Standing row={member} size={home.size} />}
          {home && <p class="muted">Its edges lead to:</p>}
          <ul class="rows" aria-label="Ties">
            {row.ties.map(({ community, edges, weight }) => (
              <li key={community.id}>
                <CommunityLink community={community} {...links} />
                <span class="muted">
                  {count(edges, "edge")}
                  {weight !== edges && ` · ${number(weight)}`}
                </span>
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}
