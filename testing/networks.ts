import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { platform } from "../packages/rescale/src/node/platform.ts";
import { packOn } from "../packages/rescale/src/operations/pack.ts";
import { compileOnnx } from "./onnx.ts";

const node = platform();

/** Writes each graph, given in ONNX's text syntax, as `name.onnx`. It has opset 18 unless it starts with a header. */
export function writeNetworks(folder, graphs) {
  const whole = (text) => (text.startsWith("<") ? text : `<ir_version: 8, opset_import: ["" : 18]> graph ${text}`);
  const names = Object.keys(graphs);
  for (const [index, file] of compileOnnx(Object.values(graphs).map(whole)).entries())
    writeFileSync(join(folder, `${names[index]}.onnx`), file);
}

/** The package of the network at `path`, with the notes on it. */
export async function packAt(path, { backend, signal, ...options } = {}) {
  const backends = node.backends.filter(({ name }) => !backend || name === backend);
  const notes = [];
  const files = await packOn({ backends }, await node.readNetworkAt(path), options, signal, (note) => notes.push(note));
  return { files, notes, manifest: JSON.parse(new TextDecoder().decode(files["model.json"])) };
}
