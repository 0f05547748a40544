import type { Audience } from "@rescale/analysis/plan";
import { formatBytes } from "@rescale/analysis/text";
import { LOSSY_CODECS } from "@rescale/core/media";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { fitTo, inspectFit, saveFit, useFit } from "../../stores/fit.ts";
import { choose, useSession } from "../../stores/session.ts";
import { CodecField, TuningFields } from "./EncoderFields.tsx";
import { SelectField } from "./fields.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { VmafField } from "./VmafField.tsx";

const AUDIENCE_NAMES: Record<Audience, string> = { "any-player": "Any player", restored: "Restoring" };

export function FitForm(): ReactNode {
  const [size, setSize] = useState("");
  const [audience, setAudience] = useState<Audience>("any-player");
  const { fit } = useFit();
  const method = fit?.method;
  const foregroundTask = useSession((session) => session.foregroundTask);
  const chosen = useSession((session) => session.choices);
  const choices = { ...chosen, codec: chosen.codec === "lossless" ? "hevc" : chosen.codec } as const;
  return (
    <>
      <SelectField<Audience>
        label="Best for"
        value={audience}
        options={Object.keys(AUDIENCE_NAMES) as Audience[]}
        labelOf={(one) => AUDIENCE_NAMES[one]}
        onChange={setAudience}
      />
      <form
        className="field"
        onSubmit={(event) => {
          event.preventDefault();
          void fitTo(size, audience);
        }}
      >
        <label htmlFor="size">File size</label>
        <input
          id="size"
          type="text"
          placeholder="8 MB"
          required
          value={size}
          onChange={({ target }) => setSize(target.value)}
        />
        <button type="submit" disabled={foregroundTask !== undefined}>
          Make it fit
        </button>
      </form>
      <p className={fit ? "verdict" : "hint"} role="status">
        {fit?.reason ?? "Chooses the scale and the audio's bitrate from samples, then encodes in two passes."}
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
      <MoreSettings>
        <TuningFields value={choices} onChange={choose} />
        <VmafField />
      </MoreSettings>
    </>
  );
}
