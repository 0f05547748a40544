import type { Goal } from "@rescale/analysis/fit";
import { formatBytes } from "@rescale/analysis/text";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { exportAs } from "../../stores/exports.ts";
import { fitTo, useFit } from "../../stores/fit.ts";
import { useSession } from "../../stores/session.ts";
import { SelectField } from "./fields.tsx";

const GOAL_NAMES: Record<Goal, string> = { "any-player": "Any player", restored: "Restoring" };

export function FitForm(): ReactNode {
  const [size, setSize] = useState("");
  const [goal, setGoal] = useState<Goal>("any-player");
  const { fit } = useFit();
  const foregroundTask = useSession((session) => session.foregroundTask);
  return (
    <section>
      <h2>Fit to size</h2>
      <SelectField<Goal>
        label="Best for"
        value={goal}
        options={Object.keys(GOAL_NAMES) as Goal[]}
        labelOf={(one) => GOAL_NAMES[one]}
        onChange={setGoal}
      />
      <form
        className="field"
        onSubmit={(event) => {
          event.preventDefault();
          void fitTo(size, goal);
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
          {foregroundTask === "fit" ? "Trying…" : "Make it fit"}
        </button>
      </form>
      <p className={fit ? "verdict" : "hint"} role="status">
        {fit?.reason ?? "Chooses the scale and the audio's bitrate from samples, then encodes in two passes."}
      </p>
      {fit && (
        <button type="button" disabled={foregroundTask !== undefined} onClick={() => exportAs("small")}>
          <Download size={16} aria-hidden /> Save the {formatBytes(fit.bytes)} file
        </button>
      )}
    </section>
  );
}
