import { labelWithScale } from "@rescale/analysis/text";
import { isUpscaler, shortNameOf } from "@rescale/core/model";
import type { FrameFormat } from "@rescale/core/video";
import type { ReactNode } from "react";
import { useListedModels } from "../../stores/listed-models.ts";
import { modelsNamed } from "../../stores/model-names.ts";
import { choose, useSession } from "../../stores/session.ts";
import { BlurField } from "./BlurField.tsx";
import { DepthField } from "./DepthFields.tsx";
import { SelectField } from "./fields.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { AboutModels } from "./SettingsForm.tsx";

export function UpscaleForm({ source, suggestedBlur }: { source?: FrameFormat; suggestedBlur?: number }): ReactNode {
  const { upscaler, blur } = useSession((session) => session.choices);
  const offered = useListedModels().filter(isUpscaler);
  const names = new Map(offered.map((info) => [shortNameOf(info), labelWithScale(info)]));
  const model = modelsNamed(upscaler, offered).at(0);
  return (
    <>
      <SelectField
        label="Model"
        isWide
        value={upscaler}
        options={[...names.keys()]}
        labelOf={(name) => names.get(name)}
        onChange={(name) => choose({ upscaler: name })}
      >
        <AboutModels />
      </SelectField>
      <p className="hint">{model?.summary}</p>
      {model?.restorer.takes.blur && (
        <>
          <BlurField range={model.restorer.takes.blur} unset={suggestedBlur} />
          <button type="button" disabled={blur === undefined} onClick={() => choose({ blur: undefined })}>
            {suggestedBlur === undefined ? "Suggest one for each clip" : `Suggested for this clip: ${suggestedBlur}`}
          </button>
        </>
      )}
      <p className="hint">
        A rescaler restores only its own exports, but these models enlarge any video. Without an original there are no
        scores.
      </p>
      <DepthField source={source} />
      <MoreSettings>
        <DepthField source={source} isFolded />
      </MoreSettings>
    </>
  );
}
