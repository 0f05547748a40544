import type { Metric } from "@rescale/analysis/report";
import { needsChoice } from "@rescale/core/media";
import { messageOf } from "@rescale/core/support";
import { type FrameFormat, rgbaFormat } from "@rescale/core/video";
import type { ClipInput } from "@rescale/library/browser";
import { keyOf, WHOLE_WORK } from "@rescale/library/request";
import { create } from "zustand";
import type { FitRequest } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { download, fileName } from "./exports.ts";
import { fitKeyOf, fitRequestOf, fittedName } from "./fit.ts";
import { inForeground } from "./foreground.ts";
import { type Entry, summaryOf, uniqueNames } from "./queue-summary.ts";
import { choicesInUse } from "./saved-choices.ts";
import { type Choices, settingsOf, UNTRIMMED, useSession } from "./session.ts";

/** Several clips for one setting. `current` is the id of the one that is being worked on. */
export const useQueue = create<{ entries: Entry[]; shown: boolean; current?: number }>(() => ({
  entries: [],
  shown: false,
}));

/** A browser drops downloads that start too close together. */
const DOWNLOAD_GAP_MILLISECONDS = 300;

/** The queue's clips are taken whole, and are not compared with files. */
export function queuedChoices(choices: Choices): Choices {
  return { ...choices, ...UNTRIMMED, sample: undefined, job: choices.job === "files" ? "rescale" : choices.job };
}

function keyFor(choices: Choices): string {
  const queued = queuedChoices(choices);
  return queued.job === "fit" ? fitKeyOf(queued) : keyOf(choicesInUse(queued), WHOLE_WORK);
}

/** A result of other settings is not exported. It is kept until the queue starts again, in case they are set back. */
export const isUpToDate = ({ key }: Entry, now: Choices): boolean => key === keyFor(now);

const DEEP = rgbaFormat({ width: 2, height: 2 }, 10);

const asksFirst = (format: FrameFormat, choices: Choices): boolean =>
  choices.job !== "upscale" && needsChoice(format, settingsOf(choices).encoding, choices);

/** The first clip that the encoder cannot write as it is asked to. The queue does not run while there is one. */
export const awaitingChoice = (entries: Entry[], choices: Choices): Entry | undefined =>
  entries.find(({ format }) => format && asksFirst(format, choices));

export const hasUnsavedResults = (): boolean =>
  useQueue.getState().entries.some(({ done, isSaved }) => done && !isSaved);

let ids = 0;

export function enqueue(inputs: ClipInput[]): void {
  useQueue.setState(({ entries }) => ({
    entries: [...entries, ...inputs.map((input) => ({ id: ids++, input }))],
    shown: true,
  }));
}

export function dequeue(id: number): void {
  useQueue.setState(({ entries }) => ({ entries: entries.filter((entry) => entry.id !== id) }));
}

function update(id: number, change: Partial<Entry>): void {
  useQueue.setState(({ entries }) => ({
    entries: entries.map((one) => (one.id === id ? { ...one, ...change } : one)),
  }));
}

/** A file that does not open tells why when its turn comes. */
async function lookUpFormats(): Promise<void> {
  const unknown = () => useQueue.getState().entries.find(({ format }) => format === undefined);
  for (let entry = unknown(); entry; entry = unknown())
    update(entry.id, { format: (await engine.foreground.sourceFormat(entry.input).catch(() => undefined)) ?? null });
}

async function process({ input }: Entry, choices: Choices, fit?: FitRequest): Promise<Partial<Entry>> {
  try {
    const key = keyFor(choices);
    const done = await engine.foreground.process(input, settingsOf(choices), fit);
    if (!done) return { error: useSession.getState().status.error };
    return { done, choices, key, error: undefined, isSaved: false };
  } catch (error) {
    return { error: messageOf(error) || "the engine crashed" };
  }
}

/** One clip's fault does not stop the others, and clips that are added meanwhile get their turn. */
export function runQueue(): Promise<void> {
  return inForeground("queue", async (isWanted) => {
    const choices = queuedChoices(useSession.getState().choices);
    const fit = choices.job === "fit" ? fitRequestOf(choices) : undefined;
    const tried = new Set<number>();
    const next = () => useQueue.getState().entries.find((entry) => !tried.has(entry.id) && !isUpToDate(entry, choices));
    for (let entry = next(); entry && isWanted(); entry = next()) {
      tried.add(entry.id);
      useQueue.setState({ current: entry.id });
      if (asksFirst(DEEP, choices)) await lookUpFormats();
      if (!isWanted() || awaitingChoice(useQueue.getState().entries, choices)) break;
      update(entry.id, await process(entry, choices, fit));
    }
    return true;
  });
}

export async function exportAll(metric: Metric): Promise<void> {
  const now = useSession.getState().choices;
  const entries = useQueue
    .getState()
    .entries.map((entry) => (isUpToDate(entry, now) ? entry : { ...entry, done: undefined, choices: undefined }));
  const names = uniqueNames(
    entries.map(({ input: { name }, done, choices }) => {
      if (done?.reason !== undefined) return fittedName(name, done.file.size);
      const hasSource = done?.report !== undefined;
      return choices && fileName(hasSource ? "small" : "restored.mp4", { name, hasSource }, choices);
    }),
  );
  for (const [index, { id, done }] of entries.entries()) {
    const name = names[index];
    if (!done || !name) continue;
    download(done.file, name);
    update(id, { isSaved: true });
    await new Promise((resume) => setTimeout(resume, DOWNLOAD_GAP_MILLISECONDS));
  }
  download(new Blob([summaryOf(entries, names, metric)]), "summary.csv");
}
