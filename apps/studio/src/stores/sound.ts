// The source's sound, kept in step with the playhead. The pictures lead, so it waits while they do.

import { frameEdges } from "@rescale/core/video";
import { usePlayback } from "./playback.ts";
import { useSession } from "./session.ts";

/** Less than this is not noticed, in seconds. */
const MAX_DRIFT = 0.15;

export function connectSound(): void {
  const audio = new Audio();
  let times: number[] = [];
  let overdue: ReturnType<typeof setTimeout> | undefined;
  useSession.subscribe(({ clip, input }, before) => {
    if (clip !== before.clip) times = clip ? frameEdges(clip.video.timing).map((time) => time + clip.skipped) : [];
    if (input === before.input) return;
    URL.revokeObjectURL(audio.src);
    if (input instanceof File) audio.src = URL.createObjectURL(input);
    else audio.src = "";
  });
  usePlayback.subscribe(({ playing, frame, muted }) => {
    clearTimeout(overdue);
    if (!playing || muted || audio.error) return audio.pause();
    const [time, next] = times.slice(frame, frame + 2).map((edge) => Math.max(0, edge));
    if (Math.abs(audio.currentTime - time) > MAX_DRIFT) audio.currentTime = time;
    // A file without sound that the browser can play is only silent.
    if (audio.paused) audio.play().catch(() => {});
    overdue = setTimeout(() => audio.pause(), 1000 * (next - time + MAX_DRIFT / 2));
  });
}
