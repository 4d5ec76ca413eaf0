import type { Community, CommunityMap } from "../api/types";
import { colourOf } from "../drawing/colours";
import { nameOf } from "../drawing/scene";
import { link } from "../state/address";
import { shorten } from "../words";

export const Swatch = ({ id }: { id: number }) => <span class="swatch" style={{ background: colourOf(id) }} />;

/** @param map Knows the hubs after which the largest communities are called, if the job has not named them. */
export function titleOf({ id, name, level, members = [], size }: Community, map?: CommunityMap): string {
  const isOnMap = map && (level ?? map.level) === map.level && map.communities.some((one) => one.id === id);
  if (name !== undefined || isOnMap) return name ?? nameOf(map as CommunityMap, id);
  return members.length === 0 ? `Community ${id}` : `${size === 1 ? "Only" : "With"} ${members.slice(0, 2).join(", ")}`;
}

interface CommunityLinkProps {
  community: Community;
  map?: CommunityMap;
  /** A member that must be in the picture, if not all fit. */
  around?: string;
  /** Where it may not be the one in the address. */
  job?: string;
}

export function CommunityLink({ community, map, around, job }: CommunityLinkProps) {
  const { id, level } = community;
  const view = {
    community: id,
    around: around ?? null,
    list: null,
    ...(level !== undefined && level !== map?.level && { level }),
    ...(job && { job, tab: "communities" }),
  };
  return (
    <a href={link(view)}>
      <Swatch id={id} /> {shorten(titleOf(community, map), 80)}
    </a>
  );
}
