import { BACKEND_CHOICES, CODECS, lossyWarning, MAX_QP, nameWithScale } from "@rescale/core";
import type { ReactNode } from "react";
import { modelKey } from "../../engine/protocol.ts";
import { choose, useSession } from "../../stores/session.ts";
import { BACKEND_LABELS, codecLabel } from "../labels.ts";
import { SelectField, TuningFields } from "./fields.tsx";

export function BackendField(): ReactNode {
  const chosen = useSession((session) => session.choices.backend);
  return (
    <SelectField
      label="Backend"
      value={chosen}
      options={BACKEND_CHOICES}
      labelOf={(backend) => BACKEND_LABELS[backend]}
      onChange={(backend) => choose({ backend })}
    />
  );
}

export function SettingsForm(): ReactNode {
  const choices = useSession((session) => session.choices);
  const offered = useSession((session) => session.models);
  const model = offered.find(({ id, spatialFactor }) => modelKey(id, spatialFactor) === choices.model);
  const names = new Map(offered.map((info) => [modelKey(info.id, info.spatialFactor), nameWithScale(info)]));
  const warning = model && lossyWarning(model, choices);
  return (
    <>
      <SelectField
        label="Model"
        value={choices.model}
        options={[...names.keys()]}
        labelOf={(key) => names.get(key)}
        onChange={(key) => choose({ model: key })}
      />
      {!warning && <p className="hint">{model?.summary}</p>}
      <SelectField
        label="Codec"
        value={choices.codec}
        options={CODECS}
        labelOf={codecLabel}
        onChange={(codec) => choose({ codec })}
      />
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
          <TuningFields value={choices} onChange={choose} />
        </>
      )}
      {warning && <p className="warning">{warning}</p>}
    </>
  );
}
