// What can be done with the viewer as a whole, from a button or a key.

import { hdrOf } from "@rescale/core/video";
import { download, stemOf } from "../../stores/exports.ts";
import { usePictures } from "../../stores/pictures.ts";
import { showProblem, useSession } from "../../stores/session.ts";

const CAPTION_HEIGHT = 28;
const CAPTION_INSET = 8;

const viewer = (): HTMLElement | null => document.getElementById("comparison");

export function toggleFullScreen(): void {
  (document.fullscreenElement ? document.exitFullscreen() : viewer()?.requestFullscreen())?.catch(showProblem);
}

/** The pixels that are on screen, under a caption that names the sides. */
export async function saveComparison(): Promise<void> {
  const element = viewer();
  const { clip } = useSession.getState();
  if (!element || !clip) return;
  const { frame, preview } = usePictures.getState();
  const stages = [...element.querySelectorAll("canvas")];
  const width = stages.reduce((sum, stage) => sum + stage.width, 0);
  const canvas = new OffscreenCanvas(width, CAPTION_HEIGHT + stages[0].height);
  const context = canvas.getContext("2d", { alpha: false }) as OffscreenCanvasRenderingContext2D;
  for (const [index, stage] of stages.entries()) context.drawImage(stage, index * stages[0].width, CAPTION_HEIGHT);

  const [left, right = ""] = Array.from(element.querySelectorAll("select"), (side) => side.selectedOptions[0].text);
  const legend = element.querySelector(".legend")?.firstChild?.textContent;
  const middle = [`Frame ${frame}`, preview && "preview", hdrOf(clip.video.format) && "tone-mapped", legend]
    .filter(Boolean)
    .join(" · ");
  Object.assign(context, { fillStyle: "#fff", font: "14px system-ui", textBaseline: "middle" });
  for (const [text, textAlign, x] of [
    [left, "left", CAPTION_INSET],
    [middle, "center", width / 2],
    [right, "right", width - CAPTION_INSET],
  ] as const) {
    Object.assign(context, { textAlign }).fillText(text, x, CAPTION_HEIGHT / 2);
  }
  download(await canvas.convertToBlob(), `${stemOf(clip)}.frame-${frame}.png`);
}
