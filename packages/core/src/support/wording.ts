// Each front end has its own names for the options, so a message that mentions one leaves the name open.

import { type ErrorCode, firstError, messageOf, RescaleError } from "./errors.ts";

/** Writes an option, which is given by its name in the request, as a front end's users know it. */
export type Naming = (option: string, value?: string | number) => string;

export type Wording = (option: Naming) => string;

/** `advice` says which option changes what the note tells of. A front end without that option leaves it out. */
export type NoteListener = (note: string, advice?: Wording) => void;

export const libraryName: Naming = (option, value) =>
  value === undefined ? `\`${option}\`` : `\`${option}: ${JSON.stringify(value)}\``;

export function withAdvice(text: string, advice: Wording | undefined, naming: Naming): string {
  return advice ? `${text}; ${advice(naming)}` : text;
}

class WordedError extends RescaleError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly wording: Wording,
  ) {
    super(code, message);
  }
}

/** A fault that an option can mend. Its own message is the cause alone. */
export function advisedError(code: ErrorCode, cause: string, advice: Wording): RescaleError {
  return new WordedError(code, cause, (naming) => withAdvice(cause, advice, naming));
}

/** A fault of the options themselves. */
export function optionError(wording: Wording): RescaleError {
  return new WordedError("invalid-option", wording(libraryName), wording);
}

/** The whole message, for a front end that has every option. */
export function explain(error: unknown, naming: Naming): string {
  const first = firstError(error);
  return first instanceof WordedError ? first.wording(naming) : messageOf(first);
}
