import { type ReactNode, useId, useState } from "react";

interface SelectProps<Value> {
  label: string;
  value: Value;
  options: readonly Value[];
  labelOf?(option: Value): string | undefined;
  onChange(value: Value): void;
  children?: ReactNode;
}

export function SelectField<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { label, value, options, labelOf = String, onChange, children } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {labelOf(option)}
          </option>
        ))}
      </select>
      {children}
    </div>
  );
}

interface NumberProps {
  label: string;
  unit?: string;
  value: number | undefined;
  range: [number, number?];
  /** With it, the field may be left empty. */
  placeholder?: string;
  onChange(value: number | undefined): void;
}

/** It takes effect on Enter or on leaving, and otherwise goes back to the value that is in use. */
export function NumberField({ label, unit, value, range: [min, max], placeholder, onChange }: NumberProps): ReactNode {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  function commit(input: HTMLInputElement): void {
    if (draft !== undefined && input.reportValidity()) onChange(draft === "" ? undefined : Number(draft));
    setDraft(undefined);
  }
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        {...{ id, min, max, placeholder }}
        type="number"
        step="any"
        required={placeholder === undefined}
        value={draft ?? value ?? ""}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={({ target }) => commit(target)}
        onKeyDown={({ key, currentTarget }) => key === "Enter" && commit(currentTarget)}
      />
      {unit && <small>{unit}</small>}
    </div>
  );
}
