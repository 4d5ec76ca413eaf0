import { useState } from "preact/hooks";

export function KeyForm({ wasRefused, onKey }: { wasRefused: boolean; onKey: (text: string) => void }) {
  const [text, setText] = useState("");
  return (
    <main class="sheet narrow">
      <h1>This server needs a key</h1>
      <p>What you may see and do depends on the key. It stays in this tab.</p>
      {wasRefused && (
        <p class="notice bad" role="alert">
          The server refused that key.
        </p>
      )}
      <form
        class="inline"
        onSubmit={(event) => {
          event.preventDefault();
          onKey(text.trim());
        }}
      >
        <input
          type="password"
          aria-label="Key"
          placeholder="Key"
          required
          pattern="[ -~]+"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <button type="submit" class="primary">
          Continue
        </button>
      </form>
    </main>
  );
}
