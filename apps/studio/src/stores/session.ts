import { DEFAULT_MODEL, DEFAULT_UPSCALER, type ModelInfo } from "@rescale/core/model";
import { messageOf } from "@rescale/core/support";
import type { ClipInput } from "@rescale/library/browser";
import { create } from "zustand";
import type { OpenClip, Settings, Status } from "../engine/protocol.ts";
import { DEFAULT_ENCODER_CHOICES, type EncoderChoices, encodingOf, withinCodec } from "./encoder-choices.ts";
import { EngineCrashed, engine, engineEvents } from "./engine.ts";

/** The settings as the form holds them. */
export interface Choices extends Omit<Settings, "encoding">, EncoderChoices {}

interface Session {
  /** Every version, and each filter at every scale that is offered. */
  models: ModelInfo[];
  choices: Choices;
  /** Whether this browser can encode AV1. */
  hasAv1?: boolean;
  clip?: OpenClip;
  /** The name of a file that is being opened. */
  opening?: string;
  status: Status;
  /** What the user is waiting for. There is one such thing at a time. */
  foregroundTask?: "export" | "fit" | "queue";
  /** Why the last thing that the user asked for did not happen. */
  problem?: string;
}

/** A dragged QP slider should start one encode, not one for each step. */
const SETTLE_MILLISECONDS = 250;

export const DEFAULT_CHOICES: Choices = {
  job: "rescale",
  model: DEFAULT_MODEL,
  upscaler: DEFAULT_UPSCALER,
  blur: undefined,
  rival: undefined,
  seed: undefined,
  adapt: undefined,
  vmaf: undefined,
  ...DEFAULT_ENCODER_CHOICES,
  audio: undefined,
  backend: "auto",
};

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

/** A trim belongs to the clip that it was made for. */
export const UNTRIMMED = { start: undefined, end: undefined };

let opened: ClipInput | undefined;

export async function openFile(file: ClipInput): Promise<void> {
  useSession.setState({ opening: file.name, problem: undefined });
  try {
    const { choices } = useSession.getState();
    const clip = await engine.open(file, settingsOf({ ...choices, ...UNTRIMMED }));
    if (!clip) return;
    opened = file;
    useSession.setState({ clip, opening: undefined });
    // Choices made while it was opening have not reached it.
    if (choices !== useSession.getState().choices || (choices.start ?? choices.end) !== undefined) choose(UNTRIMMED);
  } catch (error) {
    useSession.setState({ opening: undefined });
    showProblem(error);
  }
}

export async function openDemo(): Promise<void> {
  const name = "demo-city.mp4";
  const response = await fetch(import.meta.env.BASE_URL + name).catch(() => undefined);
  if (response?.ok) await openFile(new File([await response.blob()], name));
  else showProblem("the demo clip could not be loaded: check the connection");
}

let accepted = DEFAULT_CHOICES;

/** Choices that the open clip cannot take are undone, so that the form shows what runs. */
async function configure(choices: Choices): Promise<void> {
  try {
    const clip = opened && (await engine.configure(settingsOf(choices)));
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
  const { model, rival } = { ...useSession.getState().choices, ...change };
  const rescoresFiles = ["vmaf", "start", "end"].some((name) => name in change);
  // The old figures go at once: they must never stand beside settings that did not make them.
  useSession.setState(({ choices, status }) => ({
    choices: withinCodec({ ...choices, ...change, rival: rival === model ? undefined : rival }),
    status: {
      activity: "working",
      ...(change.backend
        ? {}
        : { backend: status.backend, curves: status.curves, compared: rescoresFiles ? undefined : status.compared }),
    },
  }));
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
  const again = opened !== crashedOn ? opened : undefined;
  crashedOn = opened;
  useSession.setState({ clip: undefined, opening: undefined, status: { activity: "done" } });
  if (again) await openFile(again);
  showProblem(
    `the engine crashed (${reason})${again ? ", and has started this clip again" : ": try other settings, or reload the page"}`,
  );
};
