import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Need, useRefusal } from "../state/key";
import { reword } from "../words";

/** It scrolls itself into sight. @param children Ways out. */
export function Problem({ text, children }: { text?: string; children?: ComponentChildren }) {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    element.current?.scrollIntoView({ block: "nearest" });
  }, [text]);
  return text ? (
    <div ref={element} class="notice bad">
      <p role="alert">{reword(text)}</p>
      {children}
    </div>
  ) : null;
}

export function Notes({ notes, tone = "" }: { notes: string[]; tone?: string }) {
  return notes.length === 0 ? null : (
    <ul class="notes">
      {notes.map((note) => (
        <li key={note} class={`notice ${tone}`}>
          {reword(note)}
        </li>
      ))}
    </ul>
  );
}

/** Says why the buttons near it are disabled. */
export function Refusal({ need }: { need: Need }) {
  const refusal = useRefusal(need);
  return refusal ? <p class="muted">{refusal}</p> : null;
}
