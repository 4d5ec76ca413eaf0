import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

type DraftProps = Omit<JSX.IntrinsicElements["input"] & JSX.IntrinsicElements["textarea"], "value" | "ref"> & {
  value: string;
  hasLines?: boolean;
  /** On Enter, or when the field is left. */
  onCommit: (text: string) => void;
};

/** A text field in which what is being typed stays, whatever else is drawn again meanwhile. */
export function Draft({ value, hasLines, onCommit, ...attributes }: DraftProps) {
  const [draft, setDraft] = useState(value);
  useLayoutEffect(() => setDraft(value), [value]);
  const editing = {
    ...(attributes as object),
    value: draft,
    onInput: (event: { currentTarget: { value: string } }) => setDraft(event.currentTarget.value),
    onChange: (event: { currentTarget: { value: string } }) => onCommit(event.currentTarget.value),
  };
  return hasLines ? <textarea {...editing} rows={2} /> : <input {...editing} />;
}
