import { parseNumber } from "@rescale/analysis/text";
import { type KeyboardEvent, type ReactNode, useId, useState } from "react";
import { showProblem } from "../../stores/session.ts";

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
  /** Reads what was typed, as the CLI does. */
  parse?(text: string): number;
  onChange(value: number | undefined): void;
}

const STEPS: Record<string, number> = { ArrowUp: 1, ArrowDown: -1 };

/**
 * It takes effect on Enter or on leaving, and otherwise goes back to the value that is in use. A browser's own number field
 * would refuse "1:30", and can drop the comma of "1,5".
 */
export function NumberField(props: NumberProps): ReactNode {
  const { label, unit, value, range, placeholder, parse = parseNumber, onChange } = props;
  const [min, max = Number.POSITIVE_INFINITY] = range;
  const id = useId();
  const [draft, setDraft] = useState<string>();

  function read(text: string): number | undefined {
    if (text.trim() === "" && placeholder !== undefined) return undefined;
    const typed = parse(text);
    if (typed >= min && typed <= max) return typed;
    throw new Error(`${label} must be from ${min} ${Number.isFinite(max) ? `to ${max}` : "on"}`);
  }

  function commit(): void {
    try {
      if (draft !== undefined) onChange(read(draft));
    } catch (error) {
      showProblem(error);
    }
    setDraft(undefined);
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === "Enter") commit();
    const stepped = Number(draft ?? value ?? 0) + STEPS[key];
    if (stepped >= min && stepped <= max) setDraft(String(Number(stepped.toFixed(4))));
  }

  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        placeholder={placeholder}
        onKeyDown={onKeyDown}
        type="text"
        autoComplete="off"
        value={draft ?? value ?? ""}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
      />
      {unit && <small>{unit}</small>}
    </div>
  );
}
