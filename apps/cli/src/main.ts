#!/usr/bin/env node
import { messageOf } from "@rescale/core/support";
import { Command, CommanderError } from "commander";
import { benchCommand } from "./commands/bench.ts";
import { compareCommand } from "./commands/compare.ts";
import { downCommand } from "./commands/down.ts";
import { evalCommand } from "./commands/eval.ts";
import { modelsCommand } from "./commands/models.ts";
import { packCommand } from "./commands/pack.ts";
import { playCommand } from "./commands/play.ts";
import { studioCommand } from "./commands/studio.ts";
import { upCommand } from "./commands/up.ts";
import { printFailure } from "./failure.ts";
import { guardStreams } from "./streams.ts";

const program = new Command("rescale")
  .description("Shrinks a clip to an ordinary small video, and restores its detail.")
  .exitOverride()
  .configureOutput({ outputError: (message) => printFailure(message.replace(/^error: /, "")) });
for (const command of [
  modelsCommand,
  downCommand,
  upCommand,
  evalCommand,
  compareCommand,
  playCommand,
  packCommand,
  benchCommand,
  studioCommand,
]) {
  program.addCommand(command.copyInheritedSettings(program));
}

const flush = guardStreams();
try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its help or its message.
  if (error instanceof CommanderError) process.exitCode = error.exitCode;
  else printFailure(messageOf(error));
}
await flush();
// Dawn and onnxruntime's threads would keep the process alive.
process.exit();
