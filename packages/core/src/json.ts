import type { z } from "zod";
import { InputError, messageOf } from "./errors.ts";

/** Parses JSON that carries a `format` number, and names what is wrong with it. */
export function parseVersioned<T>(text: string, schema: z.ZodType<T>, newestFormat: number, what: string): T {
  let value: { format?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${what} is not valid JSON: ${messageOf(error)}`);
  }
  if (typeof value?.format === "number" && value.format > newestFormat) {
    throw new InputError(`${what} has format ${value.format}, which needs a newer Rescale Studio`);
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`${what} is invalid${path.length ? ` at ${path.join(".")}` : ""}: ${message}`);
}
