import { installPackages } from "./install.js";

installPackages();
const vite = await import("vite");
await vite.build({ logLevel: "error" });
(await vite.preview()).printUrls();
