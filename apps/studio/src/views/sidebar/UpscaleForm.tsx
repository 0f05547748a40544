import { nameWithScale } from "@rescale/core";
import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";
import { BlurField } from "./BlurField.tsx";
import { SelectField } from "./fields.tsx";

export function UpscaleForm({ suggestedBlur }: { suggestedBlur?: number }): ReactNode {
  const { upscaler, blur } = useSession((session) => session.choices);
  const offered = useSession((session) => session.models).filter(({ job }) => job === "upscale");
  const names = new Map(offered.map((info) => [info.id, nameWithScale(info)]));
  const model = offered.find(({ id }) => id === upscaler);
  return (
    <>
      <SelectField
        label="Model"
        value={upscaler}
        options={[...names.keys()]}
        labelOf={(id) => names.get(id)}
        onChange={(id) => choose({ upscaler: id })}
      />
      <p className="hint">{model?.summary}</p>
      {model?.blurRange && (
        <>
          <BlurField range={model.blurRange} unset={suggestedBlur} />
          <button type="button" disabled={blur === undefined} onClick={() => choose({ blur: undefined })}>
            {suggestedBlur === undefined ? "Suggest one for each clip" : `Suggested for this clip: ${suggestedBlur}`}
          </button>
        </>
      )}
      <p className="hint">
        A rescaler restores only its own exports, but these models enlarge any video. Without an original there are no
        scores.
      </p>
    </>
  );
}
