import { nameWithScale } from "@rescale/core";
import type { ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { choose, useSession } from "../../stores/session.ts";
import { BlurField } from "./BlurField.tsx";
import { SelectField } from "./fields.tsx";

export function UpscaleForm({ clip: { suggestedBlur } }: { clip: OpenClip }): ReactNode {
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
      {model?.blurRange && suggestedBlur !== undefined && (
        <>
          <BlurField range={model.blurRange} unset={suggestedBlur} />
          <button type="button" disabled={blur === undefined} onClick={() => choose({ blur: undefined })}>
            Suggested for this clip: {suggestedBlur}
          </button>
        </>
      )}
      <p className="hint">
        No rescaler made this file, so none can restore it; an upscaler can enlarge it. Without an original there are no
        scores.
      </p>
    </>
  );
}
