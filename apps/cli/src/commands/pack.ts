import { existsSync } from "node:fs";
import { formatBytes } from "@rescale/analysis/text";
import { type BareNetwork, isUpscaler, openPackage, type PackOptions, zipPackage } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { Output } from "@rescale/library/node";
import { packOn } from "@rescale/library/operations";
import { choice, OPTIONS, whole } from "@rescale/library/request";
import { Command } from "commander";
import { flagFor } from "../options.ts";
import { Terminal } from "../terminal.ts";

type Flags = Omit<PackOptions, "down" | "hashes"> & { down?: string; force?: boolean };

async function pack(
  up: string,
  out = up.replace(/(\.onnx)?$/i, ".zip"),
  { down, force, ...given }: Flags,
): Promise<void> {
  const terminal = new Terminal();
  const { platform } = terminal.session;
  async function read(path: string): Promise<BareNetwork> {
    const network = await platform.readNetworkAt(path);
    if (network) return network;
    if (existsSync(path)) throw new RescaleError("invalid-model", `${path} is no .onnx file, and no zip of one alone`);
    throw new RescaleError("input-not-found", `${path} does not exist`);
  }
  if (!/\.zip$/i.test(out)) throw new RescaleError("invalid-option", `${out} must end in .zip`);
  const inputs = (down ? [up, down] : [up]).flatMap(platform.filesOfPackageAt);
  const [output] = await Output.claimAll([out], "file", inputs, force);
  const network = await read(up);
  const options = { ...given, down: down ? await read(down) : undefined };
  const files = await packOn(platform, network, options, undefined, terminal.session.noteForAll);
  const zip = zipPackage(files);
  await output.write(zip);
  const { info } = await openPackage(async (name) => files[name], out);
  const { id, version, scale, parameters, shrinker, restorer } = info;
  const { group, neighbours, cell } = restorer;
  const facts = [
    `${id}@${version}`,
    `a ×${scale} ${isUpscaler(info) ? "upscaler" : "rescaler"}`,
    `${group} from ${neighbours.before + group + neighbours.after} frames at a time`,
    `sides in multiples of ${cell}`,
    `${parameters.toLocaleString("en")} parameters`,
    `${((shrinker.macsPerPixel + restorer.macsPerPixel) / 1000).toFixed(2)} kMAC a pixel`,
  ];
  terminal.printResult(`${out}: ${formatBytes(zip.length)}, ${facts.join(", ")}`, null);
}

export const packCommand = new Command("pack")
  .description("make a model package of a plain ONNX network")
  .argument("<NETWORK>", "an .onnx file that enlarges or restores frames, or a zip of it and its data")
  .argument("[OUT]", "a .zip (default: the network's name)")
  .option("--down <NETWORK>", "the .onnx file that shrinks for it, if there is one")
  .addOption(
    flagFor("trainedFor", {
      value: choice(["lossless", "lossy", "both"]),
      help: "what the small video went through in training; needed with --down",
    }),
  )
  .addOption(flagFor("networkRange", OPTIONS.networkRange))
  .option("--id <ID>", "what --model calls it (default: from the file's name)")
  .addOption(flagFor("version", { value: whole(1, 1e6), help: "its version", default: 1 }))
  .option("--name <text>", "what lists and reports call it")
  .option("--summary <text>", "what it is for")
  .addOption(flagFor("force", OPTIONS.force))
  .action(pack);
