// The loops that run for every pixel, in AssemblyScript. Arrays are addresses. A loop works on whole vectors, so it may
// read and write up to 64 bytes past a row's end: rows are written in order, and every array has that much to spare.
// `DEPTH` is 8 or 10, and is set when they are compiled.

export * from "./adm";
export * from "./cells";
export { pixelsToYuv, transformPixels, yuvToPixels } from "./colour";
export * from "./floats";
export * from "./headroom";
export * from "./resample";
export * from "./similarity";
export * from "./vif";
