import { buildSite } from "./build.js";

await buildSite();
process.argv.splice(2, 0, "studio");
await import("../apps/cli/rescale.js");
