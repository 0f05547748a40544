#!/usr/bin/env node
import { register } from "node:module";
import { installPackages } from "../../scripts/install.js";

installPackages();
// npm runs a script in the project's root, but the user's paths start where the user stands.
if (process.env.npm_lifecycle_event === "rescale") process.chdir(process.env.INIT_CWD ?? ".");
(await import("tsx/esm/api")).register({ tsconfig: false });
register("./wgsl-loader.js", import.meta.url);
await import("./src/main.ts");
