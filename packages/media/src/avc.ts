/** Where an `avcC` record holds the profile of its first sequence parameter set. */
const PROFILE_AT = 9;
const BASELINE_MAIN_AND_EXTENDED = [66, 77, 88];

/** What H.264's sequence parameter set says (section 7.3.2.1.1), and neither WebCodecs nor mediabunny tells. */
function readParameters(record: Uint8Array): { bits: number; isProgressive?: boolean } {
  let position = 8 * (PROFILE_AT + 3);
  const flag = (): number => (record[position >> 3] >> (7 - (position++ & 7))) & 1;
  function expGolomb(): number {
    let zeros = 0;
    while (position < 8 * record.length && !flag()) zeros++;
    let value = 1;
    while (zeros-- > 0) value = 2 * value + flag();
    return value - 1;
  }
  const skip = (...fields: (() => number)[]): void => void fields.map((read) => read());

  let bits = 8;
  skip(expGolomb);
  if (!BASELINE_MAIN_AND_EXTENDED.includes(record[PROFILE_AT])) {
    const chromaFormat = expGolomb();
    if (chromaFormat === 3) skip(flag);
    bits += expGolomb();
    skip(expGolomb, flag);
    const hasScalingLists = flag();
    if (hasScalingLists) return { bits };
  }
  skip(expGolomb);
  const orderType = expGolomb();
  if (orderType === 1) return { bits };
  if (orderType === 0) skip(expGolomb);
  skip(expGolomb, flag, expGolomb, expGolomb);
  return { bits, isProgressive: flag() === 1 };
}

/** False also for the rare headers that hold tables before `frame_mbs_only_flag`: ffmpeg then decides. */
export function isSurelyProgressive(record: Uint8Array): boolean {
  return readParameters(record).isProgressive ?? false;
}

export function bitsOfAvc(record: Uint8Array): number {
  return readParameters(record).bits;
}
