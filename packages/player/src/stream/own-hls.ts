// Plays a playlist in `<rescale-video>`.

import type Hls from "hls.js";

/** Undefined where the browser has no Media Source Extensions, as on older iPhones, and so plays the playlist itself. */
export async function playWithHls(
  video: HTMLVideoElement,
  playlist: string,
  signal: AbortSignal,
  onFault: (cause: string) => void,
): Promise<Hls | undefined> {
  const { default: HlsJs } = await import("hls.js");
  signal.throwIfAborted();
  if (!HlsJs.isSupported()) {
    video.src = playlist;
    return undefined;
  }
  const { origin } = new URL(playlist);
  const hls = new HlsJs({
    autoStartLoad: video.preload !== "none" || video.autoplay || !video.paused,
    xhrSetup(request, url) {
      request.withCredentials = video.crossOrigin === "use-credentials";
      if (video.crossOrigin === null && new URL(url).origin !== origin) {
        onFault("its playlist names another host, which only the crossorigin attribute allows");
        hls.stopLoad();
        throw new Error("another host");
      }
    },
  });
  hls.on(HlsJs.Events.ERROR, (_, { fatal, error }) => fatal && onFault(error.message));
  video.addEventListener("play", () => hls.loadingEnabled || hls.startLoad(), { signal, once: true });
  signal.addEventListener("abort", () => hls.destroy());
  // Attaching loads the video anew, which would forget a call of `play` that came meanwhile.
  const wasPlaying = !video.paused;
  hls.attachMedia(video);
  hls.loadSource(playlist);
  if (wasPlaying) video.play().catch(() => {});
  return hls;
}
