import { shorten } from "../words";

interface SelectProps {
  name: string;
  /** Keeps the name for screen readers alone. */
  isBare?: boolean;
  value: string;
  choices: [value: string, text: string][];
  onChange: (value: string) => void;
}

/** A value that is none of the choices, as from an old link, is shown all the same. */
export function Select({ name, isBare, value, choices, onChange }: SelectProps) {
  const all = choices.some(([one]) => one === value) ? choices : [...choices, [value, value] as const];
  return (
    <label class="labelled">
      {!isBare && <span>{name}</span>}
      <select aria-label={name} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {all.map(([one, text]) => (
          <option key={one} value={one}>
            {shorten(text, 80)}
          </option>
        ))}
      </select>
    </label>
  );
}
