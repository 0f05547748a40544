/** Where a tensor lies in a pool. */
export type Span = [start: number, end: number];

/** The weights of all of a model's graphs. A tensor that several have in common is here once. */
export class WeightPool {
  readonly weights: number[] = [];
  readonly #spans = new Map<string, Span>();

  add(tensor: number[]): Span {
    const key = tensor.join();
    let span = this.#spans.get(key);
    if (!span) {
      span = [this.weights.length, this.weights.length + tensor.length];
      for (const weight of tensor) this.weights.push(weight);
      this.#spans.set(key, span);
    }
    return span;
  }
}
