import { CHROMA_FORMATS, type EncoderSettings, PRESETS } from "@rescale/core/media";
import { type ReactNode, useId } from "react";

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

type Tuning = Omit<EncoderSettings, "codec">;

export function TuningFields({
  value,
  onChange,
}: {
  value: Tuning;
  onChange(change: Partial<Tuning>): void;
}): ReactNode {
  return (
    <>
      <SelectField label="Preset" value={value.preset} options={PRESETS} onChange={(preset) => onChange({ preset })} />
      <SelectField
        label="Chroma"
        value={value.chroma}
        options={CHROMA_FORMATS}
        labelOf={(chroma) => [...chroma].join(":")}
        onChange={(chroma) => onChange({ chroma })}
      />
    </>
  );
}
