// `npm test` runs the usual suites, `npm test -- unit e2e` those named, and `npm test -- --rest` all that are not usual.
// A failure stops no other suite. With `--short`, the longest suites take a part of their cases.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { getPriority, setPriority } from "node:os";
import { parseArgs } from "node:util";
import { buildForNode } from "./build.js";
import { ROOT } from "./install.js";
import { installPython } from "./python.js";
import { SUITES } from "./suites.js";
import { requireSystemPackages } from "./tools.js";

/** Against a busy front lane, this leaves the back lane about a quarter of the machine. */
const BACK_NICENESS = 5;

function refuse(message) {
  console.error(message);
  process.exit(1);
}

/** Whether it succeeds. The back lane's output is held until the step ends, so that two lanes' lines do not mix. */
async function runStep({ words: [program, ...args], cwd = ROOT, env }, lane) {
  const stdio = lane === "back" ? ["ignore", "pipe", "pipe"] : "inherit";
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio });
  const output = [];
  if (lane === "back") {
    await once(child, "spawn");
    setPriority(child.pid, Math.max(BACK_NICENESS, getPriority()));
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => output.push(chunk));
  }
  const [status] = await once(child, "close");
  process.stdout.write(Buffer.concat(output));
  return status === 0;
}

/** Gives a line for each suite. */
async function runLane(names, lane) {
  const lines = [];
  for (const name of names.filter((own) => SUITES[own].lane === lane)) {
    const start = performance.now();
    let passed = true;
    for (const step of SUITES[name].steps()) passed = (await runStep(step, lane)) && passed;
    if (!passed) process.exitCode = 1;
    lines.push(
      `The suite ${name} ${passed ? "passed" : "FAILED"} in ${Math.round((performance.now() - start) / 1000)} s.`,
    );
    console.log(lines.at(-1));
  }
  return lines;
}

const options = { rest: { type: "boolean", default: false }, short: { type: "boolean" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const all = Object.keys(SUITES);
const names = positionals.length > 0 ? positionals : all.filter((name) => Boolean(SUITES[name].usual) !== values.rest);
for (const name of names) {
  if (!all.includes(name)) refuse(`There is no suite "${name}"; the suites are ${all.join(", ")}.`);
  const missing = SUITES[name].needs?.find((setting) => !process.env[setting]);
  if (missing) refuse(`The suite ${name} needs the environment variable ${missing}: see docs/architecture.md.`);
}
if (values.short) process.env.RESCALE_SHORT = "1";
// onnxruntime's native builds report to Microsoft otherwise.
process.env.ORT_DISABLE_TELEMETRY = "1";

requireSystemPackages();
// Here, or both lanes would build it at once.
await buildForNode();
await installPython();

const alone = await runLane(names, undefined);
const sideBySide = await Promise.all([runLane(names, "front"), runLane(names, "back")]);
if (names.length > 1) console.log(["", ...alone, ...sideBySide.flat()].join("\n"));
