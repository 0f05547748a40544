import { Camera, Maximize } from "lucide-react";
import type { ReactNode } from "react";
import { MODES, type Mode, useView } from "../../stores/view.ts";
import { oncePerDoubleClick } from "../clicks.ts";
import { IconButton } from "../IconButton.tsx";
import { saveComparison, toggleFullScreen } from "./comparison.ts";

const MODE_LABELS: Record<Mode, string> = {
  slider: "Slider",
  beside: "Side by side",
  flip: "Flip",
  difference: "Difference",
  ssim: "SSIM map",
};

export function ViewerTools(): ReactNode {
  const mode = useView((view) => view.mode);
  return (
    <>
      <select
        aria-label="Comparison view"
        value={mode}
        onChange={({ target }) => useView.setState({ mode: target.value as Mode })}
      >
        {MODES.map((option) => (
          <option key={option} value={option}>
            {MODE_LABELS[option]}
          </option>
        ))}
      </select>
      <IconButton label="Save the comparison as PNG" icon={Camera} onClick={oncePerDoubleClick(saveComparison)} />
      <IconButton label="Full screen" icon={Maximize} onClick={toggleFullScreen} />
    </>
  );
}
