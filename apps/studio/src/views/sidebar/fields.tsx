import { type ReactNode, useId, useState } from "react";

interface SelectProps<Value> {
  label: string;
  value: Value;
  options: readonly Value[];
  /** Further options, under headings. */
  groups?: [string, Value[]][];
  /** For long options: the label stands above the list. */
  isWide?: boolean;
  labelOf?(option: Value): string | undefined;
  onChange(value: Value): void;
  children?: ReactNode;
}

export function SelectField<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { label, value, options, groups, isWide, labelOf = String, onChange, children } = props;
  const id = useId();
  const optionOf = (option: Value): ReactNode => (
    <option key={option} value={option}>
      {labelOf(option)}
    </option>
  );
  return (
    <div className={isWide ? "field wide" : "field"}>
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {options.map(optionOf)}
        {groups?.map(([heading, own]) => (
          <optgroup key={heading} label={heading}>
            {own.map(optionOf)}
          </optgroup>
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
