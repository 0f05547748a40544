// npm runs this before it packs the project, and when it installs it from a git URL.

import { join } from "node:path";
import { buildForBrowsers, buildForNode, buildSite } from "./build.js";
import { ROOT } from "./install.js";

await buildSite();
await buildForBrowsers();
await buildForNode();
// Only now are the packages that it imports installed.
await (await import("./declarations.js")).writeDeclarations(join(ROOT, "lib"));
