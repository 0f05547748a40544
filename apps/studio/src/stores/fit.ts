import type { Fit, Goal } from "@rescale/analysis/fit";
import { parseBytes } from "@rescale/analysis/text";
import { fieldsOf } from "@rescale/core/media";
import { shortNameOf } from "@rescale/core/model";
import { create } from "zustand";
import { choicesFor, encoderSettingsOf } from "./encoder-choices.ts";
import { engine } from "./engine.ts";
import { choose, settled, showProblem, useSession } from "./session.ts";

/** The last fit, for as long as the settings are those that it chose. */
export const useFit = create<{ fit?: Fit<Blob> }>(() => ({}));

export async function fitTo(size: string, goal: Goal): Promise<void> {
  useSession.setState({ foregroundTask: "fit", problem: undefined });
  useFit.setState({ fit: undefined });
  try {
    // In a field beside "8 MB", a bare number means megabytes.
    const bytes = parseBytes(/^[\s\d.]+$/.test(size) ? `${size}MB` : size);
    await settled();
    const { choices } = useSession.getState();
    const metric = choices.vmaf ? "vmaf" : undefined;
    const fit = await engine.fit({ size: bytes, goal, metric, settings: encoderSettingsOf(choices) });
    if (fit) choose({ model: shortNameOf(fit.model), adapt: fit.model.adapts, ...choicesFor(fieldsOf(fit.encoding)) });
    useFit.setState({ fit });
  } catch (error) {
    showProblem(error);
  }
  useSession.setState({ foregroundTask: undefined });
}
