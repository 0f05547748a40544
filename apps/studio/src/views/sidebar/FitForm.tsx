import { formatBytes } from "@rescale/analysis/text";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { exportAs } from "../../stores/exports.ts";
import { fitTo, useFit } from "../../stores/fit.ts";
import { useSession } from "../../stores/session.ts";

export function FitForm(): ReactNode {
  const [size, setSize] = useState("");
  const { fit } = useFit();
  const foregroundTask = useSession((session) => session.foregroundTask);
  return (
    <section>
      <h2>Fit to size</h2>
      <form
        className="field"
        onSubmit={(event) => {
          event.preventDefault();
          void fitTo(size);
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
        {fit?.reason ?? "Tries each method on samples, and takes the one that restores best."}
      </p>
      {fit && (
        <button type="button" disabled={foregroundTask !== undefined} onClick={() => exportAs("small")}>
          <Download size={16} aria-hidden /> Save the {formatBytes(fit.bytes)} file
        </button>
      )}
    </section>
  );
}
