import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";

export function VmafField(): ReactNode {
  const vmaf = useSession((session) => session.choices.vmaf) ?? false;
  return (
    <label className="choice">
      <input type="checkbox" checked={vmaf} onChange={() => choose({ vmaf: vmaf ? undefined : true })} /> Measure VMAF{" "}
      <small>(slower)</small>
    </label>
  );
}
