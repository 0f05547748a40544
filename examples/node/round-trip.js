// node round-trip.js CLIP: writes small.mp4 and restored.mp4 to the current folder. Ctrl+C cancels.

import { RescaleError, restore, shrink } from "rescale-studio";

const controller = new AbortController();
process.once("SIGINT", () => controller.abort());

/** @type {import("rescale-studio").CommonOptions} */
const options = {
  signal: controller.signal,
  onProgress: ({ task, done, total }) => console.error(`${task}: ${done} of ${total} frames`),
};

try {
  const small = await shrink(process.argv[2], "small.mp4", { ...options, model: "selfc-codec", qp: 27 });
  console.log(`${small.file}: ${small.bytes} bytes, by ${small.model}`);

  // The small video's tag names its model.
  const restored = await restore(small.file, "restored.mp4", options);
  console.log(`${restored.file}: ${restored.frames} frames of ${restored.width}×${restored.height}`);
} catch (error) {
  if (controller.signal.aborted) console.error("Cancelled.");
  else if (error instanceof RescaleError) console.error(`${error.code}: ${error.message}`);
  else throw error;
  process.exitCode = 1;
}
