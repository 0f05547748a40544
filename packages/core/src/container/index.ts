export { describeCrop, type Framing, readFraming } from "./framing.ts";
export { bytesOfBlob, type ReadBytes } from "./tree.ts";
