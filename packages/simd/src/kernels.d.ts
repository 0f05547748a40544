declare module "virtual:simd-kernels" {
  /** In Base64, by bit depth. */
  const modules: Record<number, string>;
  export default modules;
}
