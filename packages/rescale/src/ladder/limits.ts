import { formatDuration } from "@rescale/analysis/text";
import { framesPerGop } from "@rescale/core/media";
import { advisedError, optionError, RescaleError } from "@rescale/core/support";
import { type Clip, durationSeconds, frameCount } from "@rescale/core/video";

const MAX_SECONDS = 12 * 3600;
const MAX_SEGMENTS = 50_000;

/** Refuses a title that is damaged or too long, before any work on it. */
export function checkTitle({ name, damage, video: { timing } }: Clip, keyint: number, ignoreDamage = false): void {
  if (damage && !ignoreDamage)
    throw advisedError(
      "invalid-input",
      `${damage.message}. Use another copy`,
      (option) => `or take what is left with ${option("ignoreDamage")}`,
    );
  const seconds = durationSeconds(timing);
  if (seconds > MAX_SECONDS) {
    const excess = `lasts ${formatDuration(seconds)}, past a ladder's limit of ${formatDuration(MAX_SECONDS)}`;
    throw new RescaleError("invalid-input", `${name} ${excess}`);
  }
  if (frameCount(timing) / framesPerGop(keyint, timing) > MAX_SEGMENTS)
    throw optionError((option) => `${option("keyint", keyint)} cuts ${name} into more than ${MAX_SEGMENTS} segments`);
}
