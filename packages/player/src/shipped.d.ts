// What `vite-plugin.ts` generates from the shipped packages. The names stand apart, for programs that need no weights.

declare module "virtual:player-models" {
  /** The highest version first. */
  const models: import("./generator/package.ts").PlayerModel[];
  export default models;
}

declare module "virtual:player-networks" {
  /** By a model's hash. */
  const networks: Record<string, import("./generator/package.ts").ShippedNetworks>;
  export default networks;
}
