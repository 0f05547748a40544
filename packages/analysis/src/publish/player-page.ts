// The page around the player: a ladder's, that of a single video for the web, and the one that `rescale play` serves.

import { escapeMarkup } from "../report/markup.ts";
import style from "./player-page.css?raw";

export const PLAYER_FILE = "rescale-player.js";
/** The player loads it from its own folder, and only for a stream. */
export const HLS_FILE = "hls.js";
export const VIDEO_FILE = "video.mp4";

/** `below` is markup. */
export function playerPage(title: string, source = VIDEO_FILE, below = ""): string {
  const url = encodeURIComponent(source).replaceAll("'", "%27");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>
${style}</style>
<main>
<div class="screen">
  <h1>${escapeMarkup(title)}</h1>
  <rescale-video src="${url}" controls playsinline>
    <p>The player needs this folder to be served by a web server. <a href="${url}">Open the plain video</a>.</p>
  </rescale-video>
  <p><label><input type="checkbox" checked autocomplete="off"> Restore</label> <span role="status"></span></p>
</div>
${below}
</main>
<script type="module">
  import "./${PLAYER_FILE}";

  const [video, toggle, status] = ["rescale-video", "input", "span"].map((name) => document.querySelector(name));
  function describe() {
    const cannotPlay = video.error || (video.readyState > 0 && video.videoWidth === 0);
    status.textContent = cannotPlay
      ? "This browser cannot play the video. Every browser plays an export in H.264 with 4:2:0 chroma."
      : video.restoration.state.message;
  }
  toggle.addEventListener("change", () => (video.plain = !toggle.checked));
  for (const type of ["restorationchange", "error", "loadedmetadata"]) video.addEventListener(type, describe);
  describe();
</script>
</html>
`;
}
