import { render, type VNode } from "preact";
import { useAction } from "../state/hooks";
import { Problem } from "../widgets/Notice";

function saveFile(name: string, content: Blob): void {
  const url = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

function toText(drawing: VNode): string {
  const holder = document.createElement("div");
  render(drawing, holder);
  const text = new XMLSerializer().serializeToString(holder.children[0] ?? holder);
  render(null, holder);
  return text;
}

async function toPng(svg: string): Promise<Blob> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(2 * image.width, 2 * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export interface Downloads {
  /** Without an extension. */
  fileName: string;
  table?: () => Promise<Blob>;
}

export function SaveButtons({ fileName, table, drawing }: Downloads & { drawing?: () => VNode }) {
  const { run, error } = useAction();
  const button = (format: string, make?: () => Promise<Blob>) => (
    <button
      type="button"
      aria-label={`Download ${format}`}
      disabled={!make}
      onClick={() => make && run(async () => saveFile(`${fileName}.${format.toLowerCase()}`, await make()))}
    >
      {format}
    </button>
  );
  return (
    <>
      <Problem text={error} />
      <div class="joined">
        {table && button("CSV", table)}
        {button("PNG", drawing && (() => toPng(toText(drawing()))))}
        {button("SVG", drawing && (async () => new Blob([toText(drawing())], { type: "image/svg+xml" })))}
      </div>
    </>
  );
}
