// npm runs this before it packs the project, and when it installs it from a git URL.

import { buildForBrowsers, buildForNode, buildSite } from "./build.js";

await buildSite();
await buildForBrowsers();
await buildForNode();
