// Forms that are made from the server's declarations, so that a new method or option needs no change here.
import { useId, useLayoutEffect, useState } from "preact/hooks";
import type { Values } from "../api/client";
import type { Method, Option } from "../api/types";
import { label } from "../words";

interface Fields {
  values: Values;
  onChange: (values: Values) => void;
}

function Field({ option, values, onChange }: Fields & { option: Option }) {
  const [id, value] = [useId(), values[option.name]];
  const set = (text: string) => {
    const { [option.name]: _, ...others } = values;
    onChange(text === "" ? others : { ...others, [option.name]: text });
  };
  const shared = { id, "aria-describedby": `${id}-help`, title: option.requirement };
  const choices = option.choices ?? (option.kind === "switch" && option.default === null ? ["true", "false"] : null);
  return (
    <div class="field">
      <label for={id}>{label(option.name)}</label>
      {choices ? (
        <select {...shared} value={value ?? option.default?.toString() ?? ""} onChange={(event) => set(event.currentTarget.value)}>
          {option.default === null && <option value="">automatic</option>}
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : option.kind === "switch" ? (
        <input {...shared} type="checkbox" checked={(value ?? `${option.default}`) === "true"} onChange={(event) => set(`${event.currentTarget.checked}`)} />
      ) : (
        <TextField shared={shared} option={option} value={value ?? ""} onCommit={set} />
      )}
      <p id={`${id}-help`} class="muted">
        {option.help}
      </p>
    </div>
  );
}

/** What is being typed stays, whatever else is drawn again meanwhile. */
function TextField({ shared, option, value, onCommit }: { shared: object; option: Option; value: string; onCommit: (text: string) => void }) {
  const [draft, setDraft] = useState(value);
  useLayoutEffect(() => setDraft(value), [value]);
  const editing = {
    ...shared,
    value: draft,
    onInput: (event: { currentTarget: { value: string } }) => setDraft(event.currentTarget.value),
    onChange: (event: { currentTarget: { value: string } }) => onCommit(event.currentTarget.value),
  };
  return option.kind === "names" ? (
    <textarea {...editing} rows={2} placeholder="A name on each line" />
  ) : (
    <input {...editing} placeholder={`${option.default ?? ""}`} />
  );
}

export const OptionFields = ({ options, ...fields }: Fields & { options: Option[] }) =>
  options.map((option) => <Field key={option.name} option={option} {...fields} />);

export const chooseMethod = (methods: Method[], name: string | null) => methods.find((method) => (name === null ? method.isDefault : method.name === name));

interface MethodFormProps {
  methods: Method[];
  method?: Method;
  values: Values;
  onChange: (method: string, values: Values) => void;
}

export function MethodForm({ methods, method, values, onChange }: MethodFormProps) {
  const id = useId();
  const isCommon = (name: string) => methods.every(({ options }) => options.some((option) => option.name === name));
  const isMinor = ({ name, kind, choices }: Option) => isCommon(name) || (kind === "text" && !choices);
  const fields = (minor: boolean) => (
    <OptionFields
      options={method?.options.filter((option) => isMinor(option) === minor) ?? []}
      values={values}
      onChange={(changed) => method && onChange(method.name, changed)}
    />
  );

  // An option of the same name may mean something else to another method.
  const common = Object.fromEntries(Object.entries(values).filter(([name]) => isCommon(name)));
  return (
    <>
      <div class="field">
        <label for={id}>Method</label>
        <select id={id} aria-describedby={`${id}-help`} value={method?.name ?? ""} onChange={(event) => onChange(event.currentTarget.value, common)}>
          {methods.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <p id={`${id}-help`} class="muted">
          {method?.help}
        </p>
      </div>
      {fields(false)}
      <details>
        <summary>More options</summary>
        {fields(true)}
      </details>
    </>
  );
}
