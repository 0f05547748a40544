import {
  BACKEND_CHOICES,
  CHAIN_MARK,
  CODECS,
  formatDuration,
  lossyWarning,
  MAX_QP,
  nameWithScale,
  sum,
} from "@rescale/core";
import { List } from "lucide-react";
import { type ReactNode, useId } from "react";
import { modelKey } from "../../engine/protocol.ts";
import { useForecasts } from "../../stores/forecasts.ts";
import { usePackages } from "../../stores/packages.ts";
import { choose, useSession } from "../../stores/session.ts";
import { IconButton } from "../IconButton.tsx";
import { BACKEND_LABELS, codecLabel } from "../labels.ts";
import { BlurField } from "./BlurField.tsx";
import { SelectField, TuningFields } from "./fields.tsx";
import { SeedField } from "./SeedField.tsx";

const NONE = "";

/** A run that takes longer is announced. */
const SLOW_SECONDS = 60;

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
  const [first, second = NONE] = choices.model.split(CHAIN_MARK);
  const [model, chained] = [first, second].map((key) =>
    offered.find(({ id, spatialFactor }) => modelKey(id, spatialFactor) === key),
  );
  const spatial = offered
    .filter(({ hash, job, temporalFactor }) => hash !== null && job === "rescale" && temporalFactor === 1)
    .map(({ id }) => id);
  const names = new Map(offered.map((info) => [modelKey(info.id, info.spatialFactor), nameWithScale(info)]));
  const warning = model && lossyWarning(chained ?? model, choices);
  const rivals = offered.filter(({ id, hash }) => hash !== null && id !== choices.model).map(({ id }) => id);
  const running = offered.filter(({ id }) => [first, second, choices.rival].includes(id));
  const blurRange = running.find((info) => info.blurRange)?.blurRange;
  const qpId = useId();
  const forecasts = useForecasts();
  const seconds = sum([first, second, choices.rival ?? NONE].map((key) => forecasts[key] ?? 0));
  const working = useSession((session) => session.status.activity === "working");
  return (
    <>
      <SelectField
        label="Model"
        value={first}
        options={[...names.keys()]}
        labelOf={(key) => names.get(key)}
        onChange={(key) => choose({ model: key })}
      >
        <IconButton label="About the models" icon={List} onClick={() => usePackages.setState({ picking: true })} />
      </SelectField>
      {!warning && <p className="hint">{model?.summary}</p>}
      {model?.hash && model.temporalFactor > 1 && (
        <SelectField
          label="Then"
          value={second}
          options={[NONE, ...spatial]}
          labelOf={(key) => names.get(key) ?? "No second model"}
          onChange={(key) => choose({ model: key ? first + CHAIN_MARK + key : first })}
        />
      )}
      <SelectField
        label="Against"
        value={choices.rival ?? NONE}
        options={[NONE, ...rivals]}
        labelOf={(key) => names.get(key) ?? "Only the baselines"}
        onChange={(key) => choose({ rival: key || undefined })}
      />
      {running.some(({ drawsSamples }) => drawsSamples) && <SeedField />}
      {blurRange && <BlurField range={blurRange} unset={blurRange[0]} />}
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
            <label htmlFor={qpId}>QP</label>
            <input
              id={qpId}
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
      {working && seconds > SLOW_SECONDS && (
        <p className="hint">The whole clip takes about {formatDuration(seconds)} on this device.</p>
      )}
    </>
  );
}
