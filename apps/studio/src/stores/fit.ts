import type { Copy, Fit, Goal } from "@rescale/analysis/fit";
import { formatBytes, parseBytes } from "@rescale/analysis/text";
import { fieldsOf } from "@rescale/core/media";
import { shortNameOf } from "@rescale/core/model";
import { create } from "zustand";
import { choicesFor, encoderSettingsOf } from "./encoder-choices.ts";
import { engine } from "./engine.ts";
import { download, stemOf } from "./exports.ts";
import { inForeground } from "./foreground.ts";
import { choose, useSession } from "./session.ts";

/** The open clip's last fit. */
export const useFit = create<{ fit?: Fit<Blob> | Copy<Blob>; isSaved?: boolean }>(() => ({}));

export function fitTo(size: string, goal: Goal): Promise<void> {
  return inForeground("fit", async () => {
    // In a field beside "8 MB", a bare number means megabytes.
    const bytes = parseBytes(size, "m");
    const { choices } = useSession.getState();
    const metric = choices.vmaf ? "vmaf" : undefined;
    const fit = await engine.foreground.fit({ size: bytes, goal, metric, settings: encoderSettingsOf(choices) });
    if (fit) useFit.setState({ fit, isSaved: false });
    return fit !== undefined;
  });
}

export function saveFit({ file, bytes }: Fit<Blob> | Copy<Blob>): void {
  const name = useSession.getState().clip?.name ?? "";
  download(file, `${stemOf({ name })}.${formatBytes(bytes).replace(" ", "")}.mp4`);
  useFit.setState({ isSaved: true });
}

/** Shows and scores that very file. */
export function inspectFit({ model, encoding }: Fit<Blob>): void {
  const method = { model: shortNameOf(model), adapt: model.settings.adapt, ...choicesFor(fieldsOf(encoding)) };
  choose({ job: "rescale", sample: undefined, ...method });
}
