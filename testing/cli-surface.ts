// What programs rely on in the CLI: its flags, and the fields of its JSON and CSV output.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { H264, makeClip } from "./media.ts";

const COMMANDS = ["models", "down", "up", "eval", "bench", "studio"];

const JSON_RUNS = [
  "models",
  "eval clip.mp4 --qp 27,37 --csv points.csv",
  "eval clip.mp4 --model selfc --seed 3",
  "eval clip.mp4 --model md-avsr --blur 2 --csv blurred.csv",
  "eval clip.mp4 --model tvrn+lanczos --scale 2 --codec h264 --qp 30 --frames 1-4",
  "eval clip.mp4 other.mp4 --model bicubic",
  "bench --model cleanup --backend wasm --size 8x8",
];

/** Their values depend on the machine or the encoder's build, or are prose. */
const VARYING =
  /^(psnr|ssim|msSsim|bd|bytes|bits|kbit|spread|quality|rate|key|note|summary|score|device|setup|framesPerSecond|gflops)/;

function fieldsOf(value, path = []) {
  if (value !== null && typeof value === "object") {
    const entries = Object.entries(value).filter(([key]) => path.at(-1) !== "frames" || key < 2);
    // A list of models may grow, so its entries go by their ids.
    return entries.flatMap(([key, inner]) => fieldsOf(inner, [...path, inner?.id ?? key]));
  }
  const varies = VARYING.test(path.at(-1)) || path.at(-2) === "backend";
  return [`${path.join(".")}: ${varies && value !== null ? typeof value : JSON.stringify(value)}`];
}

function flagsOf(help) {
  return help
    .split(/\n(?= {2}-)/)
    .slice(1)
    .flatMap((entry) => {
      const [, flag, argument] = /(--[\w-]+)( <)?/.exec(entry);
      const choices = /choices:((\s+"[^"]+",?)+)/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
      return [argument ? `${flag} VALUE` : flag, ...choices.map((choice) => `${flag} ${choice}`)];
    });
}

/** `run` takes the arguments of a command, runs it in `folder`, and gives its stdout. */
export async function cliSurface(run, folder) {
  for (const name of ["clip.mp4", "other.mp4"])
    makeClip(join(folder, name), { width: 48, height: 36, frames: 5, codec: H264 });
  const surface = { flags: {}, json: {}, csv: {} };
  for (const command of COMMANDS) surface.flags[command] = flagsOf(await run([command, "--help"]));
  for (const command of JSON_RUNS)
    surface.json[command] = fieldsOf(JSON.parse(await run([...command.split(" "), "--json"])));
  // A version that a newer one has replaced in the list must stay as it was.
  surface.json.models.push(...fieldsOf(JSON.parse(await run(["models", "--all", "--json"]))));
  for (const name of ["points.csv", "blurred.csv"])
    surface.csv[name] = readFileSync(join(folder, name), "utf8").split("\n")[0];
  return surface;
}
