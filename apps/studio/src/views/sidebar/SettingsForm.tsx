import { encodingWarning, labelWithScale } from "@rescale/analysis/text";
import { CODECS } from "@rescale/core/media";
import { type ModelInfo, shortNameOf, whyNotChained } from "@rescale/core/model";
import type { FrameFormat } from "@rescale/core/video";
import { List } from "lucide-react";
import type { ReactNode } from "react";
import { isFullSizeModel } from "../../engine/protocol.ts";
import { useListedModels } from "../../stores/listed-models.ts";
import { byPurpose, modelsNamed, nameOfModels } from "../../stores/model-names.ts";
import { usePackages } from "../../stores/packages.ts";
import { choose, settingsOf, useSession } from "../../stores/session.ts";
import { IconButton } from "../IconButton.tsx";
import { AdaptField } from "./AdaptField.tsx";
import { BlurField } from "./BlurField.tsx";
import { DepthField } from "./DepthFields.tsx";
import { CodecField, ControlField, RateField, TuningFields } from "./EncoderFields.tsx";
import { SelectField } from "./fields.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { ScaleFields } from "./ScaleFields.tsx";
import { SeedField } from "./SeedField.tsx";
import { VmafField } from "./VmafField.tsx";

const NONE = "";

export function AboutModels(): ReactNode {
  return <IconButton label="About the models" icon={List} onClick={() => usePackages.setState({ picking: true })} />;
}

const groupsOf = (models: ModelInfo[]): [string, string[]][] =>
  byPurpose(models).map(([heading, own]) => [heading, [...new Set(own.map(shortNameOf))]]);

export function SettingsForm({ source }: { source?: FrameFormat }): ReactNode {
  const choices = useSession((session) => session.choices);
  const offered = useListedModels();
  const links = modelsNamed(choices.model, offered);
  const model = links.at(0);
  const chained = links.at(1);
  const rival = modelsNamed(choices.rival, offered).at(-1);
  const running = [...links, ...modelsNamed(choices.rival, offered)];
  const networks = offered.filter(({ hash }) => hash !== null);
  const labelOf = (info: ModelInfo): string => labelWithScale(info) + (isFullSizeModel(info) ? " (plain encode)" : "");
  // At its own scale of 1, a model would leave the kept frames as large as they are.
  const shrinkers = networks.map((info) => (info.maxScale ? { ...info, scale: 2 } : info));
  const names = new Map([...offered, ...shrinkers, ...running].map((info) => [shortNameOf(info), labelOf(info)]));
  const { encoding } = settingsOf(choices);
  const warning = model && encodingWarning(chained ?? model, encoding);
  const rivalWarning = rival && encodingWarning(rival, encoding);
  const taken = running.map(({ restorer }) => restorer.takes);
  const blurRange = taken.find(({ blur }) => blur)?.blur;
  return (
    <>
      <SelectField
        label="Model"
        isWide
        value={model ? shortNameOf(model) : choices.model}
        options={[]}
        groups={groupsOf([...offered, ...links.slice(0, 1)])}
        labelOf={(name) => names.get(name)}
        onChange={(name) => choose({ model: name })}
      >
        <AboutModels />
      </SelectField>
      <p className={warning ? "warning" : "hint"}>{warning ?? model?.summary}</p>
      {rivalWarning && (
        <p className="warning">
          The second model is {labelWithScale(rival)}. {rivalWarning}
        </p>
      )}
      {model?.maxScale && <ScaleFields model={model} source={source} />}
      {!chained && taken.some(({ weights }) => weights) && choices.codec !== "lossless" && <AdaptField />}
      {model?.hash && model.temporalFactor > 1 && (
        <SelectField
          label="Shrink the kept frames with"
          isWide
          value={chained ? shortNameOf(chained) : NONE}
          options={[NONE]}
          groups={groupsOf([...shrinkers, ...links.slice(1)].filter((second) => !whyNotChained(model, second)))}
          labelOf={(name) => names.get(name) ?? "Nothing: keep their size"}
          onChange={(name) => choose({ model: nameOfModels([model, ...modelsNamed(name, offered)]) })}
        />
      )}
      {chained?.maxScale && <ScaleFields model={chained} after={model} source={source} />}
      {blurRange && <BlurField range={blurRange} unset={blurRange[0]} />}
      <CodecField value={choices} codecs={CODECS} onChange={choose} />
      <RateField value={choices} onChange={choose} />
      <DepthField source={source} encoder={encoding} />
      <MoreSettings>
        <ControlField value={choices} onChange={choose} />
        <TuningFields value={choices} onChange={choose} />
        <DepthField source={source} encoder={encoding} isFolded />
        <SelectField
          label="Compare with a second model"
          isWide
          value={choices.rival ?? NONE}
          options={[NONE]}
          groups={groupsOf(networks.filter((info) => shortNameOf(info) !== choices.model))}
          labelOf={(name) => names.get(name) ?? "None"}
          onChange={(name) => choose({ rival: name || undefined })}
        />
        {taken.some(({ seed }) => seed) && <SeedField />}
        <VmafField />
      </MoreSettings>
    </>
  );
}
