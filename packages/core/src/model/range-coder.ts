// A binary arithmetic coder whose odds adapt. It works in whole numbers, so that every engine reads the same bits.

const ONE = 2 ** 16;
/** Odds follow about this many of their context's latest bits. */
const MEMORY = 400;
const TOP_BYTE = 2 ** 24;

/** Writing and reading are one walk over the data: a writer gives its bit back, and a reader ignores it. */
export abstract class RangeCoder {
  protected low = 0;
  protected high = 2 ** 32 - 1;
  readonly #odds: number[] = [];
  readonly #seen: number[] = [];

  /** Bits of one `context` are alike. */
  bit(context: number, given: boolean): boolean {
    const odds = this.#odds[context] ?? ONE / 2;
    const seen = Math.min((this.#seen[context] ?? 1) + 1, MEMORY);
    const bit = this.#split(odds, given);
    this.#odds[context] = odds + Math.trunc(((bit ? ONE : 0) - odds) / seen);
    this.#seen[context] = seen;
    return bit;
  }

  /** A whole number below 2³², in fewer bits the smaller it is. */
  number(given: number): number {
    let digits = 0;
    while (digits < 32 && this.#split(ONE / 2, given + 1 >= 2 ** (digits + 1))) digits++;
    let value = 1;
    while (digits-- > 0)
      value = 2 * value + Number(this.#split(ONE / 2, Math.floor((given + 1) / 2 ** digits) % 2 === 1));
    return value - 1;
  }

  protected abstract choose(middle: number, given: boolean): boolean;

  /** The range's first byte is settled. */
  protected abstract shift(): void;

  #split(odds: number, given: boolean): boolean {
    const middle = this.low + Math.floor(((this.high - this.low) * odds) / ONE);
    const bit = this.choose(middle, given);
    if (bit) this.high = middle;
    else this.low = middle + 1;
    while (this.low >>> 24 === this.high >>> 24) {
      this.shift();
      this.low = (this.low % TOP_BYTE) * 256;
      this.high = (this.high % TOP_BYTE) * 256 + 255;
    }
    return bit;
  }
}

export class RangeWriter extends RangeCoder {
  readonly #bytes: number[] = [];

  /** A reader takes zeros past the end, so one more byte names a point in the range. */
  finish(): number[] {
    return [...this.#bytes, this.high >>> 24];
  }

  protected choose(_middle: number, given: boolean): boolean {
    return given;
  }

  protected shift(): void {
    this.#bytes.push(this.low >>> 24);
  }
}

export class RangeReader extends RangeCoder {
  #point = 0;
  #next = 0;

  constructor(private readonly bytes: Uint8Array) {
    super();
    while (this.#next < 4) this.shift();
  }

  protected choose(middle: number): boolean {
    return this.#point <= middle;
  }

  protected shift(): void {
    this.#point = (this.#point % TOP_BYTE) * 256 + (this.bytes[this.#next++] ?? 0);
  }
}
