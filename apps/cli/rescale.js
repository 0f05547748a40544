// The CLI from a clone. An installed package runs `lib/cli.js` itself.

import { buildForNode } from "../../scripts/build.js";

await buildForNode();
// npm runs a script in the project's root, but the user's paths start where the user stands.
if (process.env.npm_lifecycle_event === "rescale") process.chdir(process.env.INIT_CWD ?? ".");
await import("../../lib/cli.js");
