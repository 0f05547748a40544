import { type Fit, parseBytes } from "@rescale/core";
import { create } from "zustand";
import { modelKey } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { choose, encoderOf, settled, showProblem, useSession } from "./session.ts";

/** The last fit, for as long as the settings are those that it chose. */
export const useFit = create<{ fit?: Fit<Blob> }>(() => ({}));

export async function fitTo(size: string): Promise<void> {
  useSession.setState({ errand: "fit", problem: undefined });
  useFit.setState({ fit: undefined });
  try {
    // In a field beside "8 MB", a bare number means megabytes.
    const bytes = parseBytes(/^[\s\d.]+$/.test(size) ? `${size}MB` : size);
    await settled();
    const fit = await engine.fit(bytes, encoderOf(useSession.getState().choices));
    if (fit) choose({ model: modelKey(fit.model.id, fit.model.spatialFactor), ...fit.settings });
    useFit.setState({ fit });
  } catch (error) {
    showProblem(error);
  }
  useSession.setState({ errand: undefined });
}
