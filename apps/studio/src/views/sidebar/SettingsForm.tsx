import { BACKEND_CHOICES, CHROMA_FORMATS, CODEC_LABELS, CODECS, lossyWarning, MAX_QP, PRESETS } from "@rescale/core";
import { type ReactNode, useId } from "react";
import { type Choices, choose, useSession } from "../../stores/session.ts";
import { BACKEND_LABELS } from "../labels.ts";

interface FieldProps<Key extends keyof Choices> {
  label: string;
  name: Key;
  options: readonly Choices[Key][];
  labelOf?: (option: Choices[Key]) => string | undefined;
}

function SelectField<Key extends keyof Choices>({
  label,
  name,
  options,
  labelOf = String,
}: FieldProps<Key>): ReactNode {
  const value = useSession((session) => session.choices[name]);
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => choose({ [name]: target.value })}>
        {options.map((option) => (
          <option key={option} value={option}>
            {labelOf(option)}
          </option>
        ))}
      </select>
    </div>
  );
}

export function BackendField(): ReactNode {
  return (
    <SelectField label="Backend" name="backend" options={BACKEND_CHOICES} labelOf={(name) => BACKEND_LABELS[name]} />
  );
}

export function SettingsForm(): ReactNode {
  const models = useSession((session) => session.models);
  const choices = useSession((session) => session.choices);
  const model = models.find(({ id }) => id === choices.model);
  const warning = model && lossyWarning(model, choices);
  const labels = new Map(models.map(({ id, label, spatialFactor }) => [id, `${label} ×${spatialFactor}`]));
  return (
    <>
      <SelectField label="Model" name="model" options={[...labels.keys()]} labelOf={(id) => labels.get(id)} />
      {!warning && <p className="hint">{model?.summary}</p>}
      <SelectField label="Codec" name="codec" options={CODECS} labelOf={(codec) => CODEC_LABELS[codec]} />
      {choices.codec !== "lossless" && (
        <>
          <div className="field">
            <label htmlFor="qp">QP</label>
            <input
              id="qp"
              type="range"
              min={0}
              max={MAX_QP}
              value={choices.qp}
              onChange={({ target }) => choose({ qp: target.valueAsNumber })}
            />
            <span aria-hidden>{choices.qp}</span>
          </div>
          <SelectField label="Preset" name="preset" options={PRESETS} />
          <SelectField
            label="Chroma"
            name="chroma"
            options={CHROMA_FORMATS}
            labelOf={(chroma) => [...chroma].join(":")}
          />
        </>
      )}
      {warning && <p className="warning">{warning}</p>}
    </>
  );
}
