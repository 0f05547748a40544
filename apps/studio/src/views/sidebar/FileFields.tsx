import { parseSeconds } from "@rescale/analysis/text";
import type { AudioChoice } from "@rescale/core/media";
import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";
import { NumberField, SelectField } from "./fields.tsx";

const AUTOMATIC = "";
const AUDIO_NAMES: Record<string, string> = {
  [AUTOMATIC]: "Keep, unless a size is tight",
  copy: "Always keep",
  none: "Drop",
};
const AAC_BITRATES = [32_000, 48_000, 64_000, 96_000, 128_000, 192_000];

const audioFrom = (text: string): AudioChoice | undefined =>
  text === "copy" || text === "none" ? text : Number(text) || undefined;

/** Which part of the clip is used, and what goes into exports beside the picture. */
export function FileFields({ trims }: { trims?: boolean }): ReactNode {
  const { start, end, audio = AUTOMATIC, keepLocation = false } = useSession((session) => session.choices);
  return (
    <details>
      <summary>{trims ? "Trim, audio" : "Audio"} and location</summary>
      {trims && (
        <div className="pair">
          <NumberField
            label="From"
            unit="s"
            placeholder="start"
            value={start}
            parse={parseSeconds}
            range={[0, end]}
            onChange={(own) => choose({ start: own })}
          />
          <NumberField
            label="To"
            unit="s"
            placeholder="end"
            value={end}
            parse={parseSeconds}
            range={[start ?? 0]}
            onChange={(own) => choose({ end: own })}
          />
        </div>
      )}
      <SelectField
        label="Audio"
        value={String(audio)}
        options={[...new Set([...Object.keys(AUDIO_NAMES), ...AAC_BITRATES, audio].map(String))]}
        labelOf={(option) => AUDIO_NAMES[option] ?? `AAC at ${Number(option) / 1000} kbit/s`}
        onChange={(option) => choose({ audio: audioFrom(option) })}
      />
      <label className="choice">
        <input type="checkbox" checked={keepLocation} onChange={() => choose({ keepLocation: !keepLocation })} /> Keep
        the recording's location in exports
      </label>
    </details>
  );
}
