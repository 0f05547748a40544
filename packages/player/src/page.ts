// The page that "Export for the web" packs and `rescale play` serves.

export const PLAYER_FILE = "rescale-player.js";
export const VIDEO_FILE = "video.mp4";

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export function playerPage(title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(title)}</title>
<style>
  :root { color-scheme: dark; background: #1c1c1c; font: 15px/1.5 system-ui, sans-serif; }
  main { max-width: 1280px; margin: auto; }
  h1 { font-size: inherit; overflow-wrap: anywhere; }
  rescale-video { display: block; width: 100%; background: #000; }
  rescale-video::part(video) { max-height: 80vh; }
  rescale-video:defined p { display: none; }
  [role="status"] { margin-left: 1em; color: #b4b4b4; }
</style>
<main>
  <h1>${escaped(title)}</h1>
  <rescale-video src="${VIDEO_FILE}" controls playsinline>
    <p>The player needs this folder to be served by a web server. <a href="${VIDEO_FILE}">Open the plain video</a>.</p>
  </rescale-video>
  <p><label><input type="checkbox" checked autocomplete="off"> Restore</label> <span role="status"></span></p>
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
