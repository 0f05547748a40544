// The flags, from the request's schema.

import type { Naming } from "@rescale/core/support";
import { messageOf } from "@rescale/core/support";
import { describeOption, type Operation, optionsOf, SWITCH, type Use } from "@rescale/library/request";
import { type Command, InvalidArgumentError, Option } from "commander";

export const flagName: Naming = (option, value) => {
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === undefined ? flag : `${flag} ${value}`;
};

/** Makes a refusal of `parse` commander's, which names the option. */
export function argument<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(`${messageOf(error).replace(`"${text}"`, "It")}.`);
    }
  };
}

export function flagFor(name: string, use: Use): Option {
  const { placeholder, choices, read } = use.value;
  if (!placeholder) return new Option(flagName(name), describeOption(use));
  const flag = new Option(flagName(name, `<${placeholder}>`), describeOption(use));
  if (choices) flag.choices(choices);
  return flag.argParser(argument(read));
}

/** Gives the command a flag for each option of its operation. */
export function withFlagsOf(operation: Operation, command: Command): Command {
  for (const option of optionsOf(operation)) if (!option.hasNoFlag) command.addOption(flagFor(option.name, option));
  return command;
}

export const jsonOption = flagFor("json", { value: SWITCH, help: "print JSON" });
