import { pointsAsCsv } from "@rescale/analysis/report";
import { messageOf } from "@rescale/core/support";
import type { ClipInput } from "@rescale/library/browser";
import { create } from "zustand";
import type { Processed } from "../engine/protocol.ts";
import { engine } from "./engine.ts";
import { download, fileName } from "./exports.ts";
import { type Choices, settingsOf, settled, UNTRIMMED, useSession } from "./session.ts";

export interface Entry {
  id: number;
  input: ClipInput;
  done?: Processed;
  error?: string;
}

/** Several clips for one setting. `current` is the id of the one that is being worked on. */
export const useQueue = create<{ entries: Entry[]; shown: boolean; current?: number }>(() => ({
  entries: [],
  shown: false,
}));

/** A browser drops downloads that start too close together. */
const DOWNLOAD_GAP_MILLISECONDS = 300;

/** The queue's clips have no files to be compared with. */
export const queuedJob = ({ job }: Choices): Choices["job"] => (job === "files" ? "rescale" : job);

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

/** Figures must never stand beside settings that did not make them. */
export function forgetResults(): void {
  useQueue.setState(({ entries }) => ({ entries: entries.map(({ id, input }) => ({ id, input })) }));
}

async function process({ input }: Entry): Promise<Pick<Entry, "done" | "error">> {
  try {
    await settled();
    const { choices } = useSession.getState();
    const done = await engine.process(input, settingsOf({ ...choices, ...UNTRIMMED, job: queuedJob(choices) }));
    return { done, error: done ? undefined : useSession.getState().status.error };
  } catch (error) {
    return { error: messageOf(error) || "the engine crashed" };
  }
}

export function stopQueue(): void {
  useSession.setState({ foregroundTask: undefined });
  void engine.cancel();
}

/** One clip's fault does not stop the others. */
export async function runQueue(): Promise<void> {
  useSession.setState({ foregroundTask: "queue" });
  for (const entry of useQueue.getState().entries.filter(({ done }) => !done)) {
    if (useSession.getState().foregroundTask !== "queue") break;
    useQueue.setState({ current: entry.id });
    const outcome = await process(entry);
    useQueue.setState(({ entries }) => ({
      entries: entries.map((one) => (one.id === entry.id ? { ...one, ...outcome } : one)),
    }));
  }
  useQueue.setState({ current: undefined });
  useSession.setState({ foregroundTask: undefined });
}

export async function exportAll(): Promise<void> {
  const finished = useQueue
    .getState()
    .entries.flatMap(({ input, done }) => (done ? { name: input.name, ...done } : []));
  for (const { name, file, report } of finished) {
    download(file, fileName(report ? "small" : "restored.mp4", { name, hasSource: report !== undefined }));
    await new Promise((resume) => setTimeout(resume, DOWNLOAD_GAP_MILLISECONDS));
  }
  const reports = finished.flatMap(({ report }) => report ?? []);
  if (reports.length > 0) download(new Blob([pointsAsCsv(...reports)]), "summary.csv");
}
