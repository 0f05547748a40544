// Trying out the models that the user gives, one at a time.

import type { PackOptions, Question } from "@rescale/core/model";
import { Mutex, messageOf } from "@rescale/core/support";
import { create } from "zustand";
import type { GivenModel } from "../engine/protocol.ts";
import { EngineCrashed, engine } from "./engine.ts";
import { listNewModel } from "./packages.ts";
import { recallChoices } from "./remember.ts";
import { useSession } from "./session.ts";

interface Trial {
  name: string;
  cancel(): void;
  /** Set while it waits for the user. */
  asking?: { question: Question; answer(value: string): void };
}

export const useTrial = create<{ trial?: Trial }>(() => ({}));

const turns = new Mutex();

/** Asks what the trial runs cannot show. False if it was cancelled. */
async function addModel(given: GivenModel, stop: AbortController): Promise<boolean> {
  function cancel(): void {
    stop.abort();
    useTrial.setState({ trial: undefined });
    void engine.packages.cancel();
  }
  const trial = { name: given.name, cancel };
  let answers: PackOptions = {};
  while (!stop.signal.aborted) {
    useTrial.setState({ trial });
    const question = await engine.packages.add(given, answers);
    if (!question) return true;
    if (stop.signal.aborted) break;
    const value = await new Promise<string | undefined>((answer) => {
      useTrial.setState({ trial: { ...trial, asking: { question, answer } } });
      stop.signal.addEventListener("abort", () => answer(undefined));
    });
    answers = { ...answers, [question.option]: value };
  }
  return false;
}

/** One's fault does not keep the others out. A cancel also ends those that came with it. */
export function addModels(models: GivenModel[]): Promise<{ hasAdded: boolean; problems: string[] }> {
  return turns.run(async () => {
    await recallChoices();
    useSession.setState({ problem: undefined });
    const stop = new AbortController();
    const problems: string[] = [];
    let hasAdded = false;
    for (const given of models) {
      try {
        if (await addModel(given, stop)) hasAdded = true;
      } catch (error) {
        if (!stop.signal.aborted && !(error instanceof EngineCrashed)) problems.push(messageOf(error));
      }
    }
    await listNewModel().finally(() => useTrial.setState({ trial: undefined }));
    return { hasAdded, problems };
  });
}
