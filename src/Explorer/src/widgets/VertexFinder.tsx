import { useEffect, useId, useState } from "preact/hooks";
import type { VertexRow } from "../api/types";
import { useCatalogue } from "../state/catalogue";
import { pause, useLoad } from "../state/hooks";
import { count, number, shorten, show } from "../words";

const mostSuggestions = 8;

/** Between the keys of one word, so that the server is not asked for each. */
const typingPause = 70;

const hintOf = ({ degree, attributes }: VertexRow) =>
  [...Object.values(attributes).slice(0, 2).map(show), count(degree, "edge")].join(" · ");

/** It only ever gives a name that the graph has. */
export function VertexFinder({ title, onChoose }: { title: string; onChoose: (name: string) => void }) {
  const id = useId();
  const { vertices, isPlot } = useCatalogue();
  const [{ text, isOpen, active, isEntered }, setState] = useState({ text: "", isOpen: false, active: 0, isEntered: false });
  const type = (typed: string, opens: boolean) => setState({ text: typed, isOpen: opens, active: 0, isEntered: false });
  const found = useLoad(
    (signal) => (isOpen ? pause(typingPause, signal).then(() => vertices({ text, limit: mostSuggestions }, signal)) : undefined),
    [vertices, text, isOpen],
  );
  const { rows = [], total = 0 } = (isOpen && found.value) || {};
  const choose = (name: string) => {
    type("", false);
    onChoose(name);
  };

  // Enter may come before the suggestions for the last letters do, and then waits for them.
  useEffect(() => {
    const chosen = isEntered ? found.fresh?.rows[active] : undefined;
    if (chosen) choose(chosen.name);
  }, [isEntered, found.fresh]);
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setState({ text, isOpen: true, active: Math.max(0, Math.min(rows.length - 1, active + step)), isEntered: false });
    else if (event.key === "Enter" && !event.isComposing && (text.trim() !== "" || rows.length > 0)) {
      setState({ text, isOpen: true, active, isEntered: true });
    } else if (event.key === "Escape" && isOpen) type(text, false);
    else return;
    event.preventDefault();
  };
  const nothing = found.fresh?.total === 0 && `No vertex${isPlot ? " in this file" : ""} matches “${shorten(text.trim(), 60)}”.`;
  const more = total > rows.length && `${number(total - rows.length)} more. Go on typing.`;
  const status = isOpen && (found.error || nothing || more);
  return (
    <div class="finder">
      <input
        role="combobox"
        aria-label={title}
        placeholder={`${title}…`}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-autocomplete="list"
        aria-expanded={rows.length > 0}
        aria-controls={id}
        aria-activedescendant={rows[active] && `${id}-${active}`}
        value={text}
        onInput={(event) => type(event.currentTarget.value, true)}
        onClick={() => type(text, true)}
        onBlur={() => type(text, false)}
        onKeyDown={onKeyDown}
      />
      <div class={rows.length > 0 || status ? "popup" : undefined}>
        <div id={id} role="listbox" aria-label="Vertices" hidden={rows.length === 0}>
          {rows.map((row, i) => (
            <div
              key={row.name}
              id={`${id}-${i}`}
              role="option"
              tabIndex={-1}
              aria-selected={i === active}
              onMouseDown={(event) => {
                // The focus stays in the field.
                event.preventDefault();
                choose(row.name);
              }}
            >
              <span>{shorten(row.name, 80)}</span> <span class="muted">{shorten(hintOf(row), 60)}</span>
            </div>
          ))}
        </div>
        <p class="muted" role="status">
          {status}
        </p>
      </div>
    </div>
  );
}
