// Each idea at a setting where it shows, on a clip that is small enough for any device. All is computed on the spot.

import type { Side } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { seek } from "./playback.ts";
import { recallChoices } from "./remember.ts";
import { type Choices, DEFAULT_CHOICES, openFile, showProblem, useSession } from "./session.ts";
import { useView } from "./view.ts";

export interface Example {
  title: string;
  summary: string;
  clip: string;
  choices: Partial<Choices>;
  /** What the restored picture is shown beside. */
  beside: Side;
  frame?: number;
}

export const EXAMPLES: Example[] = [
  {
    title: "MIMO-VRN at ×4",
    summary: "Hides the detail in a lossless video with a sixteenth of the pixels.",
    clip: "example-city.mp4",
    // Version 2 takes over five seconds to its first picture on a CPU.
    choices: { model: "mimo-vrn@1", codec: "lossless" },
    beside: "played",
  },
  {
    title: "SelfC at a low bitrate",
    summary: "Halves the size, goes through real HEVC, and restores.",
    clip: "example-city.mp4",
    // At QP 37, no plain encode of this clip comes within 3% of the bytes.
    choices: { model: "selfc-codec", qp: 36 },
    beside: "played",
  },
  {
    title: "TVRN at half the frame rate",
    summary: "Drops every other frame, and brings it back.",
    clip: "example-pan.mp4",
    choices: { model: "tvrn-s", codec: "lossless" },
    beside: "played",
    frame: 1,
  },
  {
    title: "Adapting to a screen recording",
    summary: "A small network learns this very clip, and travels inside its file.",
    clip: "example-screen.mp4",
    // Version 2 takes several times as long to learn.
    choices: { model: "live@1-x2", adapt: true, rate: "crf", crf: 22 },
    beside: "played",
  },
];

export async function openExample({ clip, choices, beside, frame = 0 }: Example): Promise<void> {
  const fetching = fetch(import.meta.env.BASE_URL + clip).catch(() => undefined);
  const [response] = await Promise.all([fetching, recallChoices()]);
  if (!response?.ok) return showProblem("the example could not be loaded: check the connection");
  const { backend } = useSession.getState().choices;
  await openFile(new File([await response.blob()], clip), { ...DEFAULT_CHOICES, backend, ...choices });
  // The user may have been quicker than the clip.
  const { example, choices: now } = useSession.getState();
  if (example?.choices !== now) return;
  useView.setState({ sides: [beside, "restored"] });
  seek(frame);
}

/** The engine and ffmpeg.wasm load while the pointer is still on its way to a click. */
export const expectExample = (): void => void engine.scheduler.enter("compare").catch(() => {});
