import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { ROOT } from "./media.ts";

/** Each shipped model.json, with the folder that it lies in. */
export const shippedManifests = readdirSync(join(ROOT, "models"))
  .map((name) => join(ROOT, "models", name))
  .filter((folder) => existsSync(join(folder, "model.json")))
  .map((folder) => ({ ...JSON.parse(readFileSync(join(folder, "model.json"), "utf8")), folder }));

/** A shipped model's files by name. With `changes` to model.json, it also gets a hash of its own. */
export function packageFiles(id, changes?) {
  const names = ["model.json", "down.onnx", "up.onnx"];
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, "models", id, name))]));
  if (!changes) return files;
  // Protobuf's field 6, which in ONNX is the model's doc string.
  const up = Buffer.concat([files["up.onnx"], Buffer.from("\x32\x04mine")]);
  const manifest = { ...JSON.parse(files["model.json"].toString()), ...changes };
  manifest.graphs.up.sha256 = createHash("sha256").update(up).digest("hex");
  return { ...files, "up.onnx": up, "model.json": Buffer.from(JSON.stringify(manifest)) };
}

export const zipped = (files) => zipSync({ folder: files }, { level: 0 });

/** The shrinker of `selfc-codec`, as a package of its own. */
export function shrinkerOnlyFiles(changes = {}) {
  const { "up.onnx": _, ...files } = packageFiles("selfc-codec");
  const whole = JSON.parse(files["model.json"].toString());
  const manifest = { ...whole, format: 4, id: "half", job: "shrink", graphs: { down: whole.graphs.down }, ...changes };
  return { ...files, "model.json": Buffer.from(JSON.stringify(manifest)) };
}
