import { planeCount, range, type Shape, type Tensor, tensorOf, totalPlanes } from "./tensors.ts";

/** Lays tensors out in one buffer, a plane at a time. All figures count floats. */
export class Arena {
  /** The most that has been in use. */
  length = 0;
  /** The planes in use, in order. */
  #planes: { start: number; end: number }[] = [];

  /** Each plane takes the first gap that holds it, so those of a new arena follow one another. */
  allocate(shape: Shape): Tensor {
    const length = 4 * shape.width * shape.height;
    let next = 0;
    const starts = range(0, totalPlanes(shape)).map(() => {
      const gapStart = (): number => this.#planes[next - 1]?.end ?? 0;
      while (next < this.#planes.length && this.#planes[next].start - gapStart() < length) next++;
      const start = gapStart();
      this.#planes.splice(next++, 0, { start, end: start + length });
      this.length = Math.max(this.length, start + length);
      return start;
    });
    return tensorOf(
      shape,
      (frame, channel) => starts[frame * planeCount(shape.channels) + (channel >> 2)] + (channel % 4),
    );
  }

  /** Frees every plane that none of these has a channel in. */
  keepOnly(tensors: Iterable<Pick<Tensor, "places">>): void {
    const starts = new Set<number>();
    for (const { places } of tensors) for (const place of places) starts.add(place - (place % 4));
    this.#planes = this.#planes.filter(({ start }) => starts.has(start));
  }
}
