// A request is the options of one operation, checked against the schema.

import { messageOf, optionError, RescaleError } from "@rescale/core/support";
import { OPTIONS, type Operation, type Option, type Part, type Use } from "./schema.ts";
import type { Value } from "./values.ts";

type Schema = typeof OPTIONS;

export type OptionName = keyof Schema;

/** The options for which the schema says this. */
export type OptionWith<Facts> = { [Name in OptionName]: Schema[Name] extends Facts ? Name : never }[OptionName];

type ValueIn<Entry, Op extends Operation> = Entry extends { in: Record<Op, { value: Value<infer Own> }> }
  ? Own
  : Entry extends { value: Value<infer Usual> }
    ? Usual
    : never;

export type Request<Op extends Operation> = {
  [Name in OptionWith<{ in: Record<Op, object> }>]?: ValueIn<Schema[Name], Op>;
};

const entries = Object.entries(OPTIONS) as [OptionName, Option][];

/** As this operation takes them, in the schema's order. */
export function optionsOf(operation: Operation): (Use & { name: OptionName })[] {
  return entries
    .filter(([, option]) => operation in option.in)
    .map(([name, option]) => ({ name, ...option, ...option.in[operation] }));
}

/** Its help, with its default. */
export function describeOption({ help, default: usual }: Use): string {
  return usual === undefined ? help : `${help} (default: ${usual})`;
}

export function checkRequest<Op extends Operation>(operation: Op, given: unknown = {}): Request<Op> {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new RescaleError("invalid-option", "the options must be an object");
  const options = optionsOf(operation);
  const request: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const option = options.find((one) => one.name === name);
    if (!option) throw new RescaleError("invalid-option", `there is no option "${name}"`);
    try {
      if (value !== undefined) request[name] = option.value.read(value);
    } catch (error) {
      throw optionError((option) => `${option(name)} is invalid: ${messageOf(error)}`);
    }
  }
  return request as Request<Op>;
}

type AnyRequest = Partial<Record<OptionName, unknown>>;

type PartOf<Given, Parts> = Pick<Given, keyof Given & OptionWith<{ decides: Parts }>>;

/** All that a result can depend on. */
export const WHOLE_WORK: Part[] = ["frames", "method", "encoder", "rate", "packing", "scoring", "backend"];

/** The options of a request that decide these parts of the work. */
export function partOf<Given extends AnyRequest, Parts extends Part>(
  request: Given,
  parts: Parts[],
): PartOf<Given, Parts> {
  const decides = (name: string): boolean =>
    entries.some(([own, option]) => own === name && parts.some((part) => part === option.decides));
  return Object.fromEntries(Object.entries(request).filter(([name]) => decides(name))) as PartOf<Given, Parts>;
}

/**
 * What to store a result under that depends on these parts of the work, so that it cannot outlive its settings. A switch
 * that is off counts as not given.
 */
export function keyOf(request: AnyRequest, parts: Part[]): string {
  const given = Object.entries(partOf(request, parts)).filter(([, value]) => value !== undefined && value !== false);
  return JSON.stringify(given.toSorted(([a], [b]) => a.localeCompare(b)));
}
