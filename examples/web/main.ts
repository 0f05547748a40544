import { type CommonOptions, evaluate, RescaleError, restore, shrink } from "rescale-studio";

const input = document.querySelector("input") as HTMLInputElement;
const status = document.querySelector("p") as HTMLParagraphElement;
const list = document.querySelector("ul") as HTMLUListElement;
const video = document.querySelector("video") as HTMLVideoElement;

const options: CommonOptions = {
  onProgress({ task, done, total }) {
    status.textContent = `${task}: ${done} of ${total} frames`;
  },
};

function show(text: string): void {
  list.append(Object.assign(document.createElement("li"), { textContent: text }));
}

async function roundTrip(clip: Blob): Promise<void> {
  const small = await shrink(clip, "small.mp4", options);
  show(`${small.file.name}: ${small.bytes} bytes, by ${small.model}`);

  const restored = await restore(small.file, "restored.mp4", options);
  show(`${restored.file.name}: ${restored.frames} frames of ${restored.width}×${restored.height}`);
  URL.revokeObjectURL(video.src);
  video.src = URL.createObjectURL(restored.file);

  const report = await evaluate(clip, { ...options, qp: 27 });
  for (const { name, psnrY, bytes } of report.results) show(`${name}: ${psnrY.toFixed(2)} dB in ${bytes} bytes`);
}

input.addEventListener("change", async () => {
  const clip = input.files?.[0];
  if (!clip) return;
  input.disabled = true;
  list.replaceChildren();
  try {
    await roundTrip(clip);
    status.textContent = "Done";
  } catch (error) {
    if (!(error instanceof RescaleError)) throw error;
    status.textContent = `Failed with ${error.code}: ${error.message}`;
  } finally {
    input.disabled = false;
  }
});
