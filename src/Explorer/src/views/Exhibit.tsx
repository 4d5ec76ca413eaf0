// The wide part of a view: its picture, and under that its table.
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { Stage, type StageProps } from "../drawing/Stage";
import { type Dot, type Scene, withMarks } from "../drawing/scene";
import { go, useAddress } from "../state/address";
import { Problem } from "../widgets/Notice";
import { LensControls, useLens } from "./lens";

interface ExhibitProps {
  /** When it changes, the picture is scrolled back into sight. */
  subject?: string;
  picture: ComponentChildren;
  /** For a picture that matters more than its table. */
  isTall?: boolean;
  children?: ComponentChildren;
}

export function Exhibit({ subject, picture, isTall, children }: ExhibitProps) {
  const element = useRef<HTMLDivElement>(null);
  const last = useRef(subject);
  useEffect(() => {
    if (subject !== last.current) element.current?.firstElementChild?.scrollIntoView({ block: "nearest" });
    last.current = subject;
  }, [subject]);
  return (
    <div ref={element} class={isTall ? "exhibit tall" : "exhibit"}>
      {picture}
      {children && <div class="listing">{children}</div>}
    </div>
  );
}

const open = (dot: Dot, scene: Scene) => go(scene.kind === "map" ? { community: dot.key, around: null, list: null } : { vertex: dot.key });

/**
 * A stage with the lens, on which a click opens a vertex or a community.
 * @param homes The ids of the communities of the vertex that is open, to mark on a map.
 */
export function LiveStage({
  scene,
  busy,
  homes = [],
  children,
  ...props
}: Omit<StageProps, "dress" | "onPick" | "action"> & { homes?: number[] }) {
  const vertex = useAddress().get("vertex");
  const lens = useLens(scene);
  const dress = useMemo(
    () => (plain: Scene) =>
      vertex === null ? lens.dress(plain) : withMarks(lens.dress(plain), plain.kind === "map" ? homes.map(String) : [vertex], vertex),
    [lens.dress, vertex, `${homes}`],
  );
  const isMap = scene?.kind === "map";
  return (
    <Stage
      {...props}
      scene={scene}
      busy={busy || lens.busy}
      dress={dress}
      onPick={open}
      action={isMap ? "Click to open" : "Click for details"}
    >
      {children}
      {!isMap && <LensControls />}
      <Problem text={lens.error} />
    </Stage>
  );
}

/** In the place of a picture that is not there yet, or cannot be. */
export function EmptyStage({ busy, problem, children }: { busy: boolean; problem?: string; children?: ComponentChildren }) {
  return (
    <section class="stage" aria-label="Picture" aria-busy={busy}>
      <div class="canvas">
        <Problem text={problem}>{children}</Problem>
      </div>
    </section>
  );
}
