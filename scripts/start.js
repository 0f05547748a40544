import { buildForNode, buildSite } from "./build.js";

await buildSite();
await buildForNode();
process.argv.splice(2, 0, "studio");
await import("../lib/cli.js");
