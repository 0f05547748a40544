import type { Audience } from "@rescale/analysis/plan";
import { formatBytes } from "@rescale/analysis/text";
import { LOSSY_CODECS, needsChoice } from "@rescale/core/media";
import type { FrameFormat } from "@rescale/core/video";
import { Download } from "lucide-react";
import { type ReactNode, useId } from "react";
import { encoderSettingsOf } from "../../stores/encoder-choices.ts";
import {
  chooseEffort,
  type FitTarget,
  fitToSize,
  inspectFit,
  saveFit,
  useCurrentFit,
  useFit,
} from "../../stores/fit.ts";
import { runQueue } from "../../stores/queue.ts";
import { choose, useSession } from "../../stores/session.ts";
import { oncePerDoubleClick } from "../clicks.ts";
import { DepthChoice, DepthField } from "./DepthFields.tsx";
import { EffortField } from "./EffortField.tsx";
import { CodecField, TuningFields } from "./EncoderFields.tsx";
import { SelectField } from "./fields.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { VmafField } from "./VmafField.tsx";

const AUDIENCE_NAMES: Record<Audience, string> = { "any-player": "Any player", restored: "Restoring" };
const TARGETS: Record<FitTarget, { name: string; label: string; example: string; hint: string }> = {
  size: {
    name: "A file size",
    label: "File size",
    example: "8 MB",
    hint: "Chooses the scale, the encoder's settings and the audio's bitrate from samples, then encodes in two passes.",
  },
  vmaf: {
    name: "A VMAF score",
    label: "Target VMAF",
    example: "93",
    hint: "Finds the scale and the encoder's settings that reach this score in the fewest bytes.",
  },
};

const OUT_OF_DATE = "The last file was made with earlier settings. Make it fit again, or set them back.";

function FitResult({ hint }: { hint: string }): ReactNode {
  const last = useFit((form) => form.fit);
  const fit = useCurrentFit();
  const method = fit?.method;
  return (
    <>
      <p className={fit ? "verdict" : "hint"} role="status">
        {fit?.reason ?? (last ? OUT_OF_DATE : hint)}
      </p>
      {fit && (
        <div className="buttons">
          <button type="button" className="primary" onClick={oncePerDoubleClick(() => saveFit(fit))}>
            <Download size={16} aria-hidden /> Save the {formatBytes(fit.bytes)} file
          </button>
          {method && (
            <button type="button" onClick={() => inspectFit(method)}>
              Score it
            </button>
          )}
        </div>
      )}
    </>
  );
}

/** Without a `source` it is the queue's, which has its own button and results. */
export function FitForm({ source }: { source?: FrameFormat }): ReactNode {
  const { target, audience, ...typed } = useFit();
  const { label, example, hint } = TARGETS[target];
  const id = useId();
  const foregroundTask = useSession((session) => session.foregroundTask);
  const chosen = useSession((session) => session.choices);
  const choices = { ...chosen, codec: chosen.codec === "lossless" ? "hevc" : chosen.codec } as const;
  const encoder = encoderSettingsOf(choices);
  return (
    <>
      {source && <DepthChoice source={source} encoder={encoder} />}
      <SelectField<Audience>
        label="Best for"
        value={audience}
        options={Object.keys(AUDIENCE_NAMES) as Audience[]}
        labelOf={(one) => AUDIENCE_NAMES[one]}
        onChange={(one) => useFit.setState({ audience: one })}
      />
      <EffortField onChange={chooseEffort} />
      <SelectField<FitTarget>
        label="Fit to"
        value={target}
        options={Object.keys(TARGETS) as FitTarget[]}
        labelOf={(one) => TARGETS[one].name}
        onChange={(one) => useFit.setState({ target: one })}
      />
      <form
        className="field"
        onSubmit={(event) => {
          event.preventDefault();
          void (source ? fitToSize() : runQueue());
        }}
      >
        <label htmlFor={id}>{label}</label>
        <input
          id={id}
          type="text"
          placeholder={example}
          required
          value={typed[target]}
          onChange={(event) => useFit.setState({ [target]: event.target.value })}
        />
        {source && (
          <button type="submit" disabled={foregroundTask !== undefined || needsChoice(source, encoder, choices)}>
            Make it fit
          </button>
        )}
      </form>
      {source && <FitResult hint={hint} />}
      <CodecField value={choices} codecs={LOSSY_CODECS} onChange={choose} />
      <DepthField source={source} encoder={encoder} />
      <MoreSettings>
        <TuningFields value={choices} onChange={choose} isPlanned />
        <DepthField source={source} encoder={encoder} isFolded />
        <VmafField />
      </MoreSettings>
    </>
  );
}
