export interface Outcome {
  label: string;
  psnrY: number;
  bytes: number;
}

/** Below these, two results count as the same. */
const SAME_DB = 0.005;
const SAME_BYTES = 0.005;

/** One setting is one point on each curve, so a winner is named only where it wins on both counts. */
export function verdict(ours: Outcome, theirs: Outcome): string {
  const gain = ours.psnrY - theirs.psnrY;
  const ratio = ours.bytes / theirs.bytes;
  const better = Math.abs(gain) < SAME_DB ? 0 : Math.sign(gain);
  const smaller = Math.abs(ratio - 1) < SAME_BYTES ? 0 : Math.sign(1 - ratio);
  const quality = better ? `${Math.abs(gain).toFixed(2)} dB ${better > 0 ? "above" : "below"}` : "Level with";
  const cost = ratio >= 2 ? `${ratio.toFixed(1)}×` : `${Number((100 * ratio).toPrecision(ratio < 1 ? 2 : 3))}% of`;
  const facts = `${quality} ${theirs.label}, with ${cost} its bytes`;
  if (better + smaller === 0) return `${facts}.`;
  return `${facts}: ${better + smaller > 0 ? ours.label : theirs.label} wins.`;
}
