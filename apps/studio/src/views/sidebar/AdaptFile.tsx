import { formatBytes } from "@rescale/analysis/text";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { adaptFile, saveAdapted, useAdaptedFile } from "../../stores/adapted-files.ts";
import { useSession } from "../../stores/session.ts";
import { oncePerDoubleClick } from "../clicks.ts";

/** Adds adapted weights to a compared file. */
export function AdaptFile({ id, name }: { id: number; name: string }): ReactNode {
  const adapted = useAdaptedFile(id);
  // A file that is still being added would stop the work.
  const isBusy = useSession(({ foregroundTask, opening }) => Boolean(foregroundTask ?? opening));
  return (
    <>
      {adapted && <p role="status">{adapted.reason}</p>}
      <div className="buttons">
        {adapted ? (
          <button type="button" onClick={oncePerDoubleClick(() => saveAdapted(adapted, name))}>
            <Download size={16} aria-hidden /> Save it ({formatBytes(adapted.file.size)})
          </button>
        ) : (
          <button
            type="button"
            title="Live learns to restore this file. Its video stream stays as it is"
            disabled={isBusy}
            onClick={() => adaptFile(id)}
          >
            Add adapted weights
          </button>
        )}
      </div>
    </>
  );
}
