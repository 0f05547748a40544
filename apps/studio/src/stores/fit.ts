import type { Audience, Plan, PlannedMethod } from "@rescale/analysis/plan";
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
export const useFit = create<{ fit?: Plan<Blob>; isSaved?: boolean }>(() => ({}));

export function fitTo(size: string, audience: Audience): Promise<void> {
  return inForeground("fit", async () => {
    // In a field beside "8 MB", a bare number means megabytes.
    const target = { mode: "size", value: parseBytes(size, "m") } as const;
    const { choices } = useSession.getState();
    const metric = choices.vmaf ? "vmaf" : undefined;
    const fit = await engine.foreground.fit({ target, audience, metric, settings: encoderSettingsOf(choices) });
    if (fit) useFit.setState({ fit, isSaved: false });
    return fit !== undefined;
  });
}

export function saveFit({ file, bytes }: Plan<Blob>): void {
  const name = useSession.getState().clip?.name ?? "";
  download(file, `${stemOf({ name })}.${formatBytes(bytes).replace(" ", "")}.mp4`);
  useFit.setState({ isSaved: true });
}

/** Shows and scores that very file. */
export function inspectFit({ model, encoding }: PlannedMethod): void {
  const method = { model: shortNameOf(model), adapt: model.settings.adapt, ...choicesFor(fieldsOf(encoding)) };
  choose({ job: "rescale", sample: undefined, ...method });
}
