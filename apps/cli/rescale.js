// The CLI from a clone. An installed package runs `lib/cli.js` itself.

import { buildForNode, buildPlayer } from "../../scripts/build.js";

await buildForNode();
if (process.argv[2] === "play") await buildPlayer();
// npm runs a script in the project's root, but the user's paths start where the user stands.
if (process.env.npm_lifecycle_event === "rescale") process.chdir(process.env.INIT_CWD ?? ".");
await import("../../lib/cli.js");
