import { hdrOf } from "@rescale/core/video";
import type { ReactNode } from "react";
import { choose, useSession } from "../../stores/session.ts";

export function VmafField(): ReactNode {
  const vmaf = useSession((session) => session.choices.vmaf) ?? false;
  const isHdr = useSession(({ clip }) => clip && hdrOf(clip.video.format));
  return (
    <label className="choice">
      <input type="checkbox" checked={vmaf} onChange={() => choose({ vmaf: vmaf ? undefined : true })} /> Measure VMAF{" "}
      <small>(slower{isHdr && ", not made for HDR"})</small>
    </label>
  );
}
