import { useRefusal } from "../state/key";

export function FileButton({ text, isPrimary, onFile }: { text: string; isPrimary?: boolean; onFile: (file: File) => void }) {
  const refusal = useRefusal("write");
  const choose = (input: HTMLInputElement) => {
    const file = input.files?.[0];

    // So that the same file can be chosen again.
    input.value = "";
    if (file) onFile(file);
  };
  return (
    <label class={isPrimary ? "button file primary" : "button file"} title={refusal}>
      {text}
      <input type="file" disabled={Boolean(refusal)} onChange={(event) => choose(event.currentTarget)} />
    </label>
  );
}
