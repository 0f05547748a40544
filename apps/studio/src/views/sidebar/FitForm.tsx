import type { Audience } from "@rescale/analysis/plan";
import { formatBytes } from "@rescale/analysis/text";
import { LOSSY_CODECS, needsChoice } from "@rescale/core/media";
import type { FrameFormat } from "@rescale/core/video";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { encoderSettingsOf } from "../../stores/encoder-choices.ts";
import { fitToSize, inspectFit, saveFit, useCurrentFit, useFit } from "../../stores/fit.ts";
import { choose, useSession } from "../../stores/session.ts";
import { DepthChoice, DepthField } from "./DepthFields.tsx";
import { CodecField, TuningFields } from "./EncoderFields.tsx";
import { SelectField } from "./fields.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { VmafField } from "./VmafField.tsx";

const AUDIENCE_NAMES: Record<Audience, string> = { "any-player": "Any player", restored: "Restoring" };

const HINT = "Chooses the scale and the audio's bitrate from samples, then encodes in two passes.";
const OUT_OF_DATE = "The last file was made with earlier settings. Make it fit again, or set them back.";

export function FitForm({ source }: { source: FrameFormat }): ReactNode {
  const { size, audience, fit: last } = useFit();
  const fit = useCurrentFit();
  const method = fit?.method;
  const foregroundTask = useSession((session) => session.foregroundTask);
  const chosen = useSession((session) => session.choices);
  const choices = { ...chosen, codec: chosen.codec === "lossless" ? "hevc" : chosen.codec } as const;
  const encoder = encoderSettingsOf(choices);
  return (
    <>
      <DepthChoice source={source} encoder={encoder} />
      <SelectField<Audience>
        label="Best for"
        value={audience}
        options={Object.keys(AUDIENCE_NAMES) as Audience[]}
        labelOf={(one) => AUDIENCE_NAMES[one]}
        onChange={(one) => useFit.setState({ audience: one })}
      />
      <form
        className="field"
        onSubmit={(event) => {
          event.preventDefault();
          void fitToSize();
        }}
      >
        <label htmlFor="size">File size</label>
        <input
          id="size"
          type="text"
          placeholder="8 MB"
          required
          value={size}
          onChange={({ target }) => useFit.setState({ size: target.value })}
        />
        <button type="submit" disabled={foregroundTask !== undefined || needsChoice(source, encoder, choices)}>
          Make it fit
        </button>
      </form>
      <p className={fit ? "verdict" : "hint"} role="status">
        {fit?.reason ?? (last ? OUT_OF_DATE : HINT)}
      </p>
      {fit && (
        <div className="buttons">
          <button type="button" className="primary" onClick={() => saveFit(fit)}>
            <Download size={16} aria-hidden /> Save the {formatBytes(fit.bytes)} file
          </button>
          {method && (
            <button type="button" onClick={() => inspectFit(method)}>
              Score it
            </button>
          )}
        </div>
      )}
      <CodecField value={choices} codecs={LOSSY_CODECS} onChange={choose} />
      <DepthField source={source} encoder={encoder} />
      <MoreSettings>
        <TuningFields value={choices} onChange={choose} />
        <DepthField source={source} encoder={encoder} isFolded />
        <VmafField />
      </MoreSettings>
    </>
  );
}
