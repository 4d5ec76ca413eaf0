import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useLoad, useTheme } from "../state/hooks";
import { Problem } from "../widgets/Notice";
import { count, shorten } from "../words";
import { Marks, Regions, Sheet } from "./Layers";
import { arrange } from "./layout";
import { Legend } from "./legend";
import { fit, type Picture, project, redress, type Size, type Spot, type View } from "./picture";
import { type Downloads, SaveButtons } from "./save";
import type { Dot, Scene } from "./scene";
import { Viewer } from "./Viewer";

const sizeOf = (element: HTMLElement | null): Size => ({
  width: Math.max(280, element?.clientWidth ?? 0),
  height: Math.max(280, element?.clientHeight ?? 0),
});

/** Works in slices that are shorter than a frame. A message is how to wait for the next turn: timers crawl in a hidden tab. */
async function arrangeInSlices(scene: Scene, size: Size, signal: AbortSignal): Promise<Picture> {
  const [steps, { port1, port2 }] = [arrange(scene, size), new MessageChannel()];
  for (let start = performance.now(); ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - start < 12) continue;
    await new Promise((resume) => {
      port1.onmessage = resume;
      port2.postMessage(null);
    });
    signal.throwIfAborted();
    start = performance.now();
  }
}

const keys: Record<string, (viewer: Viewer) => void> = {
  ArrowLeft: (viewer) => viewer.pan(-0.1, 0),
  ArrowRight: (viewer) => viewer.pan(0.1, 0),
  ArrowUp: (viewer) => viewer.pan(0, 0.1),
  ArrowDown: (viewer) => viewer.pan(0, -0.1),
  "+": (viewer) => viewer.zoom(1.5),
  "=": (viewer) => viewer.zoom(1.5),
  "-": (viewer) => viewer.zoom(1 / 1.5),
  "0": (viewer) => viewer.fit(),
};

function Tip({ spot, view, action }: { spot: Spot; view: View; action: string }) {
  const [x, y] = project(view, spot.x, spot.y);
  const gap = spot.radius * view.dotScale + 22;
  const across = x < view.width / 2 ? { left: `${x}px` } : { right: `${view.width - x}px` };
  return (
    <div class="tip" style={{ ...across, ...(y < view.height / 2 ? { top: `${y + gap}px` } : { bottom: `${view.height - y + gap}px` }) }}>
      <strong>{shorten(spot.dot.label, 200)}</strong>
      <div>{shorten(spot.dot.note, 200)}</div>
      <div class="muted">{action}</div>
    </div>
  );
}

export interface StageProps extends Downloads {
  scene?: Scene;
  /** Whether another scene is on its way. */
  busy?: boolean;
  /** Why there is none, and a way out. */
  problem?: string;
  remedy?: ComponentChildren;
  /** Changes the looks of the dots, and leaves them in their places. */
  dress: (scene: Scene) => Scene;
  onPick: (dot: Dot, scene: Scene) => void;
  /** What picking a dot does, in words. */
  action: string;
  /** For the top left corner. */
  children?: ComponentChildren;
}

export function Stage({ scene, busy, problem, remedy, dress, onPick, action, children, ...downloads }: StageProps) {
  const [container, theme] = [useRef<HTMLDivElement>(null), useTheme()];
  const [viewer, setViewer] = useState<Viewer | "no WebGL">();
  const [size, setSize] = useState<Size>();
  const [liveView, setView] = useState<View>();
  const [lastPointed, setPointed] = useState<Spot>();
  const arranged = useLoad((signal) => scene && arrangeInSlices(scene, sizeOf(container.current), signal), [scene]);
  const picture = useMemo(() => arranged.fresh && redress(arranged.fresh, dress(arranged.fresh.scene)), [arranged.fresh, dress]);
  const pointed = lastPointed && picture?.spots.includes(lastPointed) ? lastPointed : undefined;
  const near = useMemo(
    () =>
      pointed &&
      new Set([pointed, ...(picture?.lines ?? []).flatMap(({ from, to }) => (from === pointed ? to : to === pointed ? from : []))]),
    [picture, pointed],
  );
  const pick = useRef<(dot: Dot) => void>(() => {});
  pick.current = (dot) => picture && onPick(dot, picture.scene);

  useEffect(() => {
    const element = container.current;
    if (!element) return;
    let made: Viewer | undefined;
    try {
      made = new Viewer(element, { onView: setView, onPoint: setPointed, onPick: (spot) => pick.current(spot.dot) });
    } catch {
      element.replaceChildren();
    }
    setViewer(made ?? "no WebGL");
    const observer = new ResizeObserver(() => (made ? made.resize() : setSize(sizeOf(element))));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made?.close();
    };
  }, []);

  const live = viewer instanceof Viewer ? viewer : undefined;
  useLayoutEffect(() => picture && live?.show(picture, theme, pointed, near), [live, picture, theme, pointed, near]);

  const view = live ? liveView : picture && size && fit(picture.bounds, size);
  const layers = picture && view && { picture, view, theme };
  const isBusy = Boolean(busy || arranged.busy || (picture && !view));
  const summary = picture
    ? `${shorten(picture.scene.title, 200)}: ${count(picture.spots.length, "dot")} and ${count(picture.lines.length, "line")}.`
    : "";
  const button = (key: string, name: string, sign: string) => (
    <button type="button" aria-label={name} title={name} disabled={!picture} onClick={() => live && keys[key]?.(live)}>
      {sign}
    </button>
  );
  return (
    <section class="stage" aria-label="Picture" aria-busy={isBusy}>
      <div class="tools">
        <div class="lead">{children}</div>
        <SaveButtons {...downloads} drawing={layers && (() => <Sheet {...layers} isSaved />)} />
      </div>
      <div class="canvas">
        <div
          ref={container}
          class="layer"
          style={{ cursor: pointed ? "pointer" : "grab", opacity: picture ? 1 : 0 }}
          role="application"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys.
          tabIndex={0}
          aria-label={`${summary} The arrow keys move the picture, and plus and minus zoom.`}
          onKeyDown={(event) => {
            const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
            if (!act || !live) return;
            event.preventDefault();
            act(live);
          }}
        />
        {layers && live && (
          <svg class="layer marks" aria-hidden="true">
            <Regions {...layers} />
            <Marks {...layers} near={near} />
          </svg>
        )}
        {layers && !live && (
          <div class="layer">
            <Sheet {...layers} onPick={pick.current} />
          </div>
        )}
        {live && (
          <div class="joined zoom">
            {button("-", "Zoom out", "−")}
            {button("+", "Zoom in", "+")}
            {button("0", "Fit the picture", "Fit")}
          </div>
        )}
        {pointed && view && <Tip spot={pointed} view={view} action={action} />}
        <Problem text={problem ?? arranged.error}>{remedy}</Problem>
      </div>
      <div class="footnotes">
        <Legend entries={picture?.scene.legend ?? []} theme={theme} />
        <p class="partial" role="status">
          {picture?.scene.partial}
        </p>
      </div>
    </section>
  );
}
