// How a bare network is refused, and how its user is asked about it.

import { firstError, RescaleError } from "../support/errors.ts";
import { advisedError, type Wording } from "../support/wording.ts";

export const refusal = (name: string, why: string): RescaleError =>
  new RescaleError("invalid-model", `${name} cannot be used: ${why}`);

/** A refusal of one way to feed a network. Another may still work. */
export class Misfit extends RescaleError {
  constructor(name: string, why: string) {
    super("invalid-model", refusal(name, why).message);
  }
}

/** The result of the first way that fits. If none does, the first one's fault stands. */
export async function firstFitting<Way, T>(ways: Way[], attempt: (way: Way) => Promise<T>): Promise<T> {
  const misfits: Misfit[] = [];
  for (const way of ways) {
    try {
      return await attempt(way);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      misfits.push(error);
    }
  }
  throw misfits[0];
}

/**
 * What no trial run can show, as plain data. Packing rejects with an error that `questionIn` gets this from. To answer,
 * pack again with `{ ...options, [question.option]: choice.value }`. Another question may follow.
 */
export interface Question {
  /** Whole sentences, which name the network and no option. */
  text: string;
  /** The key of `PackOptions` that takes the answer. */
  option: "networkRange" | "trainedFor";
  choices: { value: string; label: string }[];
}

export function questionError(question: Question): RescaleError {
  const { text, option: name, choices } = question;
  const answers: Wording = (option) => `answer with ${choices.map(({ value }) => option(name, value)).join(" or ")}`;
  return Object.assign(advisedError("invalid-model", text, answers), { question });
}

/** Undefined for any other error. Call it before the error crosses to another thread, which keeps only a message. */
export function questionIn(error: unknown): Question | undefined {
  const first = firstError(error);
  return first instanceof RescaleError && "question" in first ? (first.question as Question) : undefined;
}
