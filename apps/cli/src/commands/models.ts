import { tableAsText } from "@rescale/analysis/publish";
import { platform } from "@rescale/library/node";
import { describeModels, Session } from "@rescale/library/operations";
import { Command } from "commander";
import { jsonOption, withFlagsOf } from "../options.ts";

export const modelsCommand = withFlagsOf("listModels", new Command("models"))
  .description("list the models")
  .addOption(jsonOption)
  .action(async ({ json, all }: { json?: boolean; all?: boolean }) => {
    const models = await describeModels(new Session(platform()), { all });
    if (json) return console.log(JSON.stringify(models, null, 2));
    const rows = models.map(({ id, name, hash, label, spatialFactor, temporalFactor, parameters, macsPerPixel }) => [
      hash ? name : id,
      label,
      `×${spatialFactor}`,
      temporalFactor > 1 ? `1 in ${temporalFactor}` : "all",
      parameters.toLocaleString("en"),
      ...[macsPerPixel.down, macsPerPixel.up].map((macs) => (macs / 1000).toFixed(2)),
    ]);
    const heading = ["model", "title", "scale", "frames", "parameters", "kMAC/pixel down", "up"];
    console.log(tableAsText({ heading, rows, textColumns: 2 }));
  });
