import { Command } from "commander";
import { shippedModels } from "../models.ts";
import { jsonOption } from "../options.ts";
import { formatTable } from "../table.ts";

export const modelsCommand = new Command("models")
  .description("list the models")
  .addOption(jsonOption)
  .action(async ({ json }: { json?: boolean }) => {
    const models = (await shippedModels()).list().map(({ info }) => info);
    if (json) return console.log(JSON.stringify(models, null, 2));
    const rows = models.map(({ id, label, spatialFactor, temporalFactor, parameters, macsPerPixel: { down, up } }) => [
      id,
      label,
      `×${spatialFactor}`,
      temporalFactor > 1 ? `1 in ${temporalFactor}` : "all",
      parameters.toLocaleString("en"),
      (down / 1000).toFixed(2),
      (up / 1000).toFixed(2),
    ]);
    console.log(formatTable([["id", "name", "scale", "frames", "parameters", "kMAC/pixel down", "up"], ...rows], 2));
  });
