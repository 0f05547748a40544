declare module "virtual:live-weights" {
  const live: { hash: string; step: number; ranges: { upTo: number; levels: number[] }[] };
  export default live;
}
