import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useAction } from "../state/hooks";
import { type Need, useRefusal } from "../state/key";
import { Problem } from "./Notice";

interface Removal {
  /** Follows the word "Remove". */
  what: string;
  consequence: string;
  remove: () => Promise<unknown>;
}

function Question({ what, consequence, remove, onEnd }: Removal & { onEnd: () => void }) {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const { run, busy, error } = useAction();
  const close = () => dialog.current?.close();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onEnd}>
      <h2 id={id}>Remove {what}?</h2>
      <p>{consequence} This cannot be undone.</p>
      <Problem text={error} />
      <div class="actions">
        <button type="button" onClick={close}>
          Keep it
        </button>
        <button type="button" class="danger" aria-disabled={busy} onClick={() => busy || run(() => remove().then(close))}>
          Remove
        </button>
      </div>
    </dialog>
  );
}

/** Asks first. */
export function RemoveButton({ need, text = "Remove", ...removal }: Removal & { need: Need; text?: string }) {
  const [isAsking, setAsking] = useState(false);
  const refusal = useRefusal(need);
  return (
    <>
      <button
        type="button"
        aria-label={`Remove ${removal.what}`}
        disabled={Boolean(refusal)}
        title={refusal}
        onClick={() => setAsking(true)}
      >
        {text}
      </button>
      {isAsking && <Question {...removal} onEnd={() => setAsking(false)} />}
    </>
  );
}
