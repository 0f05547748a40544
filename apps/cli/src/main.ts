#!/usr/bin/env node
import { explain } from "@rescale/core/support";
import { VERSION } from "@rescale/library/operations";
import { Command, CommanderError } from "commander";
import { adaptCommand } from "./commands/adapt.ts";
import { benchCommand } from "./commands/bench.ts";
import { compareCommand } from "./commands/compare.ts";
import { downCommand } from "./commands/down.ts";
import { evalCommand } from "./commands/eval.ts";
import { ladderCommand } from "./commands/ladder.ts";
import { modelsCommand } from "./commands/models.ts";
import { packCommand } from "./commands/pack.ts";
import { playCommand } from "./commands/play.ts";
import { studioCommand } from "./commands/studio.ts";
import { upCommand } from "./commands/up.ts";
import { printFailure } from "./failure.ts";
import { flagName } from "./options.ts";
import { guardStreams } from "./streams.ts";

const program = new Command("rescale")
  .description("Shrinks a clip to an ordinary small video, and restores its detail.")
  .version(VERSION)
  // `pack` has a --version of its own.
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({ outputError: (message) => printFailure(message.replace(/^error: /, "")) });
for (const command of [
  modelsCommand,
  downCommand,
  upCommand,
  adaptCommand,
  ladderCommand,
  evalCommand,
  compareCommand,
  playCommand,
  packCommand,
  benchCommand,
  studioCommand,
]) {
  program.addCommand(command.copyInheritedSettings(program));
}

/** The command's name and its long options. After `--`, every word is a path. */
function withNamesInLowerCase(words: string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  return words.map((word, index) =>
    index < end ? word.replace(index === 0 ? /^(--)?\w+/ : /^--[\w-]+(?==|$)/, (name) => name.toLowerCase()) : word,
  );
}

const flush = guardStreams();
try {
  await program.parseAsync(withNamesInLowerCase(process.argv.slice(2)), { from: "user" });
} catch (error) {
  // Commander has printed its help or its message.
  if (error instanceof CommanderError) process.exitCode = error.exitCode;
  else printFailure(explain(error, flagName));
}
await flush();
// Dawn and onnxruntime's threads would keep the process alive.
process.exit();
