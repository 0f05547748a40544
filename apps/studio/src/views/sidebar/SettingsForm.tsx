import { sum } from "@rescale/analysis/report";
import { encodingWarning, formatDuration, labelWithScale } from "@rescale/analysis/text";
import { CODECS } from "@rescale/core/media";
import { shortNameOf } from "@rescale/core/model";
import type { Size } from "@rescale/core/video";
import { List } from "lucide-react";
import type { ReactNode } from "react";
import { BACKEND_CHOICES } from "../../engine/protocol.ts";
import { modelsNamed, nameOfModels } from "../../stores/model-names.ts";
import { usePackages } from "../../stores/packages.ts";
import { choose, settingsOf, useSession } from "../../stores/session.ts";
import { useTimeEstimates } from "../../stores/time-estimates.ts";
import { IconButton } from "../IconButton.tsx";
import { BACKEND_LABELS } from "../labels.ts";
import { AdaptField } from "./AdaptField.tsx";
import { BlurField } from "./BlurField.tsx";
import { EncoderFields, RateField } from "./EncoderFields.tsx";
import { SelectField } from "./fields.tsx";
import { ScaleFields } from "./ScaleFields.tsx";
import { SeedField } from "./SeedField.tsx";
import { VmafField } from "./VmafField.tsx";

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

export function SettingsForm({ source }: { source?: Size }): ReactNode {
  const choices = useSession((session) => session.choices);
  const offered = useSession((session) => session.models);
  const links = modelsNamed(choices.model, offered);
  const [model, chained] = [links.at(0), links.at(1)];
  const networks = offered.filter(({ hash }) => hash !== null);
  const spatial = networks
    .filter(({ kind, temporalFactor }) => kind === "rescaler" && temporalFactor === 1)
    .map(shortNameOf);
  const names = new Map([...offered, ...links].map((info) => [shortNameOf(info), labelWithScale(info)]));
  const warning = model && encodingWarning(chained ?? model, settingsOf(choices).encoding);
  const rivals = networks.map(shortNameOf).filter((name) => name !== choices.model);
  const running = [...links, ...modelsNamed(choices.rival, offered)];
  const blurRange = running.find((info) => info.blurRange)?.blurRange;
  const timeEstimates = useTimeEstimates();
  const seconds = sum(running.map((info) => timeEstimates[shortNameOf(info)] ?? 0));
  const working = useSession((session) => session.status.activity === "working");
  return (
    <>
      <SelectField
        label="Model"
        value={model ? shortNameOf(model) : choices.model}
        options={[...names.keys()]}
        labelOf={(name) => names.get(name)}
        onChange={(name) => choose({ model: name })}
      >
        <IconButton label="About the models" icon={List} onClick={() => usePackages.setState({ picking: true })} />
      </SelectField>
      {!warning && <p className="hint">{model?.summary}</p>}
      {model?.maxScale && <ScaleFields model={model} source={source} />}
      {!chained && running.some(({ canAdapt }) => canAdapt) && choices.codec !== "lossless" && <AdaptField />}
      {model?.hash && model.temporalFactor > 1 && (
        <SelectField
          label="Then"
          value={chained ? shortNameOf(chained) : NONE}
          options={[NONE, ...spatial]}
          labelOf={(name) => names.get(name) ?? "No second model"}
          onChange={(name) => choose({ model: nameOfModels([model, ...modelsNamed(name, offered)]) })}
        />
      )}
      <SelectField
        label="Against"
        value={choices.rival ?? NONE}
        options={[NONE, ...rivals]}
        labelOf={(name) => names.get(name) ?? "Only the baselines"}
        onChange={(name) => choose({ rival: name || undefined })}
      />
      {running.some(({ drawsSamples }) => drawsSamples) && <SeedField />}
      {blurRange && <BlurField range={blurRange} unset={blurRange[0]} />}
      <EncoderFields value={choices} codecs={CODECS} onChange={choose}>
        <RateField value={choices} onChange={choose} />
      </EncoderFields>
      {warning && <p className="warning">{warning}</p>}
      <VmafField />
      {working && seconds > SLOW_SECONDS && (
        <p className="hint">The whole clip takes about {formatDuration(seconds)} on this device.</p>
      )}
    </>
  );
}
