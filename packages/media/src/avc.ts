/** Where an `avcC` record holds the profile of its first sequence parameter set. */
const PROFILE_AT = 9;
const BASELINE_MAIN_AND_EXTENDED = [66, 77, 88];

/**
 * Reads H.264's `frame_mbs_only_flag` (section 7.3.2.1.1), which neither WebCodecs nor mediabunny tells. False also for
 * the rare headers that hold tables before it: ffmpeg then decides.
 */
export function isSurelyProgressive(record: Uint8Array): boolean {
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

  skip(expGolomb);
  if (!BASELINE_MAIN_AND_EXTENDED.includes(record[PROFILE_AT])) {
    const chromaFormat = expGolomb();
    if (chromaFormat === 3) skip(flag);
    skip(expGolomb, expGolomb, flag);
    const hasScalingLists = flag();
    if (hasScalingLists) return false;
  }
  skip(expGolomb);
  const orderType = expGolomb();
  if (orderType === 1) return false;
  if (orderType === 0) skip(expGolomb);
  skip(expGolomb, flag, expGolomb, expGolomb);
  return flag() === 1;
}
