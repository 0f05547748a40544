import { fileURLToPath } from "node:url";

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export const SHIPPED_MODELS = fromRoot("models");
export const SITE = fromRoot("dist");
