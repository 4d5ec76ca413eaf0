// Forms that are made from the server's declarations, so that a new method or option needs no change here.
import { useId } from "preact/hooks";
import type { Values } from "../api/client";
import type { Method, Option } from "../api/types";
import { label, reword, show } from "../words";
import { Draft } from "./Draft";

interface Fields {
  values: Values;
  onChange: (values: Values) => void;
}

/** An empty text takes the option out. */
export function withValue(values: Values, name: string, text: string): Values {
  const { [name]: _, ...others } = values;
  return text === "" ? others : { ...others, [name]: text };
}

function Field({ option, values, onChange }: Fields & { option: Option }) {
  const [id, value] = [useId(), values[option.name]];
  const set = (text: string) => onChange(withValue(values, option.name, text));
  const isList = option.kind === "names";
  const shared = { id, "aria-describedby": `${id}-help`, title: option.requirement };
  const choices = option.choices ?? (option.kind === "switch" && option.default === null ? ["true", "false"] : null);
  return (
    <div class="field">
      <label for={id}>{label(option.name)}</label>
      {choices ? (
        <select {...shared} value={value ?? option.default?.toString() ?? ""} onChange={(event) => set(event.currentTarget.value)}>
          {option.default === null && <option value="">automatic</option>}
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {option.kind === "switch" ? show(choice === "true") : choice}
            </option>
          ))}
        </select>
      ) : option.kind === "switch" ? (
        <input
          {...shared}
          type="checkbox"
          checked={(value ?? `${option.default}`) === "true"}
          onChange={(event) => set(`${event.currentTarget.checked}`)}
        />
      ) : (
        <Draft
          {...shared}
          hasLines={isList}
          placeholder={isList ? "A name on each line" : `${option.default ?? ""}`}
          value={value ?? ""}
          onCommit={set}
        />
      )}
      <p id={`${id}-help`} class="muted">
        {reword(option.help)}
      </p>
    </div>
  );
}

export const OptionFields = ({ options, ...fields }: Fields & { options: Option[] }) =>
  options.map((option) => <Field key={option.name} option={option} {...fields} />);

export const chooseMethod = (methods: Method[], name: string | null) =>
  methods.find((method) => (name === null ? method.isDefault : method.name === name));

/** With these in sight too, a form would push the result off the screen. */
const seldomChanged = ["weights", "maxSize", "minSize", "nullModel", "runs", "iterations", "objective", "samples"];

interface MethodFormProps {
  methods: Method[];
  method?: Method;
  values: Values;
  /** The options that have controls of their own elsewhere. */
  elsewhere?: string[];
  onChange: (method: string, values: Values) => void;
}

export function MethodForm({ methods, method, values, elsewhere = [], onChange }: MethodFormProps) {
  const id = useId();
  const isCommon = (name: string) => methods.every(({ options }) => options.some((option) => option.name === name));
  const isMinor = ({ name, kind, choices }: Option) => isCommon(name) || seldomChanged.includes(name) || (kind === "text" && !choices);
  const fields = (minor: boolean) => (
    <OptionFields
      options={method?.options.filter((option) => isMinor(option) === minor && !elsewhere.includes(option.name)) ?? []}
      values={values}
      onChange={(next) => method && onChange(method.name, next)}
    />
  );
  const isOnByItself = (name: string) => name === "explain" || name === "describe";
  const changed = method?.options.filter((option) => isMinor(option) && option.name in values && !isOnByItself(option.name)) ?? [];

  // An option of the same name may mean something else to another method.
  const common = Object.fromEntries(Object.entries(values).filter(([name]) => isCommon(name)));
  return (
    <>
      <div class="field">
        <label for={id}>Method</label>
        <select
          id={id}
          aria-describedby={`${id}-help`}
          value={method?.name ?? ""}
          onChange={(event) => onChange(event.currentTarget.value, common)}
        >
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
        <summary>More options{changed.length > 0 && `: ${changed.map(({ name }) => label(name).toLowerCase()).join(", ")}`}</summary>
        {fields(true)}
      </details>
    </>
  );
}
