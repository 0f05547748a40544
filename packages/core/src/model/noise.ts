import type { Rect } from "../video/frame.ts";

export const MAX_SEED = 2 ** 32 - 1;

/** MurmurHash3's last step: each bit that goes in changes half of those that come out. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

const hash = (key: number, word: number): number => scramble(key + Math.imul(word + 1, 0x9e3779b9));

/** Standard normal values, `[layers, height, width]`. Each depends on its place alone, so tiles agree where they overlap. */
export function drawNoise(seed: number, layers: number, { x, y, width, height }: Rect): Float32Array {
  const values = new Float32Array(layers * height * width);
  for (let layer = 0, i = 0; layer < layers; layer++) {
    for (let row = y; row < y + height; row++) {
      const key = hash(hash(scramble(seed), layer), row);
      for (let column = x; column < x + width; column++) {
        const word = hash(key, column);
        // Box and Muller's method, from the word's two halves.
        const radius = Math.sqrt(-2 * Math.log(((word >>> 16) + 0.5) / 2 ** 16));
        values[i++] = radius * Math.cos((2 * Math.PI * (word & 0xffff)) / 2 ** 16);
      }
    }
  }
  return values;
}
