/** Programs branch on these, so a code is never renamed or given another meaning. */
export type ErrorCode =
  | "invalid-option"
  | "input-not-found"
  | "invalid-input"
  | "output-exists"
  | "unwritable-output"
  | "unknown-model"
  | "invalid-model"
  | "missing-weights"
  | "not-restorable"
  | "damaged-export"
  | "newer-format"
  | "unreachable-size"
  | "unreachable-quality"
  | "backend-unavailable"
  | "unsupported-graph"
  | "backend-lost"
  | "download-failed"
  | "ffmpeg-failed"
  | "internal";

/** Its message is one line that names the cause. */
export class RescaleError extends Error {
  override name = "RescaleError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** `using` wraps the first error when a clean-up fails too. */
export function firstError(error: unknown): unknown {
  return error instanceof Error && "suppressed" in error ? firstError(error.suppressed) : error;
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  const first = firstError(error);
  return first instanceof RescaleError && codes.includes(first.code);
}

export function messageOf(error: unknown): string {
  const first = firstError(error);
  return first instanceof Error ? first.message : String(first);
}
