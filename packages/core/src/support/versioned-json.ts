import type { z } from "zod";
import { type ErrorCode, messageOf, RescaleError } from "./errors.ts";

const LISTED_FAULTS = 30;

/** A kind of JSON file that carries a `format` number. */
export interface VersionedJson<T> {
  /** One for each format, from 1 on. Each gives today's shape, and keeps the fields that it does not know. */
  readers: z.ZodType<T>[];
  /** The code of the error for a file that no reader takes. */
  invalid: ErrorCode;
}

export function parseVersioned<T>(text: string, { readers, invalid }: VersionedJson<T>, what: string): T {
  let value: { format?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new RescaleError(invalid, `${what} is not valid JSON: ${messageOf(error)}`);
  }
  const format = value?.format;
  if (typeof format === "number" && format > readers.length) {
    throw new RescaleError("newer-format", `${what} has format ${format}, which needs a newer Rescale Studio`);
  }
  const reader = typeof format === "number" ? readers[format - 1] : undefined;
  if (!reader) throw new RescaleError(invalid, `${what} is invalid at format: expected a whole number, from 1 on`);
  const result = reader.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(
    ({ path, message }) => `${path.length ? ` at ${path.join(".")}` : ""}: ${message}`,
  );
  const more = faults.length > LISTED_FAULTS ? `; and in ${faults.length - LISTED_FAULTS} more places` : "";
  throw new RescaleError(
    invalid,
    `${what} is invalid${faults.slice(0, LISTED_FAULTS).join(";").replaceAll(";:", ";")}${more}`,
  );
}
