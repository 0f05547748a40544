import type { ModelInfo } from "@rescale/core/model";
import { messageOf } from "@rescale/core/support";
import type { ClipInput } from "@rescale/library/browser";
import { keyOf, type Part, STUDIO_DEFAULTS, type StudioRequest } from "@rescale/library/request";
import { create } from "zustand";
import type { OpenClip, Settings, Status } from "../engine/protocol.ts";
import { encodingOf, withinCodec } from "./encoder-choices.ts";
import { EngineCrashed, engine, engineEvents } from "./engine.ts";

/** The settings as the form holds them. */
export type Choices = StudioRequest;

interface Session {
  /** Every version, and each filter at every scale that is offered. */
  models: ModelInfo[];
  choices: Choices;
  /** Whether this browser can encode AV1. */
  hasAv1?: boolean;
  /** Whether this computer's ffmpeg encodes, and not ffmpeg.wasm. */
  isEncoderServed?: boolean;
  clip?: OpenClip;
  input?: ClipInput;
  /** While an example is open: its choices, and the user's own, which return with the user's next clip. */
  example?: { choices: Choices; own: Choices };
  /** The name of a file that is being opened. */
  opening?: string;
  status: Status;
  /** What the user is waiting for. There is one such thing at a time. */
  foregroundTask?: { kind: "export" | "fit" | "queue"; again(): void };
  /** One that was cancelled, and that Resume starts again. */
  cancelledTask?: Session["foregroundTask"];
  /** Why the last thing that the user asked for did not happen. */
  problem?: string;
}

/** A dragged QP slider should start one encode, not one for each step. */
const SETTLE_MILLISECONDS = 250;

export const DEFAULT_CHOICES: Choices = STUDIO_DEFAULTS;

export const useSession = create<Session>(() => ({
  models: [],
  choices: DEFAULT_CHOICES,
  status: { activity: "done" },
}));

export function showProblem(error: unknown): void {
  if (!(error instanceof EngineCrashed)) useSession.setState({ problem: messageOf(error) });
}

export function settingsOf(choices: Choices): Settings {
  return { ...choices, encoding: encodingOf(choices) };
}

export const UNTRIMMED = { start: undefined, end: undefined };

export const describeStop = (kind: string): string =>
  kind === "queue"
    ? "the queue was stopped. Its finished clips are kept"
    : `the ${kind} was stopped before it had made a file`;

/** Anything that changes the engine's work ends the task that the user waits for, so it asks first. */
export function mayInterrupt(): boolean {
  const { foregroundTask } = useSession.getState();
  if (foregroundTask && !confirm(`This stops the ${foregroundTask.kind} that is running. Stop it?`)) return false;
  useSession.setState({ foregroundTask: undefined, cancelledTask: undefined });
  if (!foregroundTask) return true;
  void engine.scheduler.cancel();
  showProblem(describeStop(foregroundTask.kind));
  return true;
}

/** Of an example's choices, only what the user has changed becomes their own. */
export function ownChoices({ choices, example }: Session): Choices {
  if (!example) return choices;
  const changed = Object.entries(choices).filter(([name, value]) => value !== example.choices[name as keyof Choices]);
  return withinCodec({ ...example.own, ...Object.fromEntries(changed) });
}

/** `exampleChoices` hold for this clip alone. */
export async function openFile(file: ClipInput, exampleChoices?: Choices): Promise<void> {
  useSession.setState({ problem: undefined });
  if (!mayInterrupt()) return;
  useSession.setState({ opening: file.name });
  try {
    const { choices: before, input } = useSession.getState();
    const own = ownChoices(useSession.getState());
    // A trim, a sample and a blur belong to the clip that they were chosen for.
    const fresh: Partial<Choices> = { ...UNTRIMMED, sample: 0 };
    if (input) fresh.blur = undefined;
    const choices = { ...(exampleChoices ?? own), ...fresh };
    const [clip, isEncoderServed] = await Promise.all([
      engine.project.open(file, settingsOf(choices)),
      engine.encoder.isServed(),
    ]);
    if (!clip) return;
    const now = useSession.getState().choices;
    accepted = choices;
    useSession.setState({
      clip,
      isEncoderServed,
      input: file,
      choices,
      example: exampleChoices && { choices, own },
      opening: undefined,
    });
    // Choices made while it was opening have not reached it.
    if (now !== before) choose({ ...now, ...fresh });
  } catch (error) {
    useSession.setState({ opening: undefined });
    showProblem(error);
  }
}

let accepted = DEFAULT_CHOICES;

/** Choices that the open clip cannot take are undone, so that the form shows what runs. */
async function configure(choices: Choices): Promise<void> {
  try {
    const clip = useSession.getState().input && (await engine.project.configure(settingsOf(choices)));
    accepted = choices;
    // Only another job or factor makes it another picture, and resets the view.
    if (clip && JSON.stringify(clip) !== JSON.stringify(useSession.getState().clip)) useSession.setState({ clip });
  } catch (error) {
    useSession.setState({ choices: accepted });
    showProblem(error);
  }
}

let pending: ReturnType<typeof setTimeout> | undefined;

/** Waits until the engine has the latest choices. New ones stop whatever it is doing. */
export async function settled(): Promise<void> {
  while (pending) await new Promise((resume) => setTimeout(resume, SETTLE_MILLISECONDS));
}

export function choose(change: Partial<Choices>): void {
  // It was about the settings before.
  useSession.setState({ problem: undefined });
  if (!mayInterrupt()) return;
  const { choices: before, status: shown } = useSession.getState();
  const asked = { ...before, ...change };
  const choices = withinCodec({ ...asked, rival: asked.rival === asked.model ? undefined : asked.rival });
  const keeps = (...parts: Part[]): boolean => keyOf(choices, parts) === keyOf(before, parts);
  if (
    shown.curves &&
    !keeps("frames") &&
    !confirm("The curves were measured on other frames, and will be cleared. Go on?")
  )
    return;
  // The old figures go at once: they must never stand beside settings that did not make them.
  useSession.setState({
    choices,
    status: {
      activity: "working",
      curves: keeps("frames") ? shown.curves : undefined,
      backend: keeps("backend") ? shown.backend : undefined,
      compared: keeps("frames", "scoring", "backend") ? shown.compared : undefined,
    },
  });
  clearTimeout(pending);
  const timer = setTimeout(async () => {
    await configure(useSession.getState().choices);
    if (pending !== timer) return;
    pending = undefined;
    useSession.setState({ status: latest });
  }, SETTLE_MILLISECONDS);
  pending = timer;
}

let latest = useSession.getState().status;

engineEvents.onStatus = (status) => {
  latest = status;
  if (!pending) useSession.setState({ status });
};

let crashedOn: ClipInput | undefined;

/** The clip is opened again, but only once, since it may be the cause. */
engineEvents.onCrash = async (reason) => {
  const { input, choices } = useSession.getState();
  const again = input !== crashedOn ? input : undefined;
  crashedOn = input;
  useSession.setState({ clip: undefined, opening: undefined, foregroundTask: undefined, status: { activity: "done" } });
  if (again) await openFile(again, choices);
  showProblem(
    `the engine crashed (${reason})${again ? ", and has started this clip again" : ": try other settings, or reload the page"}`,
  );
};
