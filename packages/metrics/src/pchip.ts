/** The integral from `from` to `to` of the monotone cubic (Fritsch and Butland's PCHIP) through points of rising x. */
export function integratePchip(xs: number[], ys: number[], from: number, to: number): number {
  const widths = xs.slice(1).map((x, i) => x - xs[i]);
  const secants = widths.map((width, i) => (ys[i + 1] - ys[i]) / width);
  const slopes = slopesAtKnots(widths, secants);
  return widths.reduce((area, width, i) => {
    const square = (3 * secants[i] - 2 * slopes[i] - slopes[i + 1]) / width;
    const cube = (slopes[i] + slopes[i + 1] - 2 * secants[i]) / width ** 2;
    const areaUpTo = (x: number): number => {
      const t = Math.min(Math.max(x - xs[i], 0), width);
      return t * (ys[i] + t * (slopes[i] / 2 + t * (square / 3 + (t * cube) / 4)));
    };
    return area + areaUpTo(to) - areaUpTo(from);
  }, 0);
}

function slopesAtKnots(widths: number[], secants: number[]): number[] {
  if (secants.length === 1) return [secants[0], secants[0]];
  const inner = secants.slice(1).map((after, i) => {
    const before = secants[i];
    if (before * after <= 0) return 0;
    const weightBefore = 2 * widths[i + 1] + widths[i];
    const weightAfter = widths[i + 1] + 2 * widths[i];
    return (weightBefore + weightAfter) / (weightBefore / before + weightAfter / after);
  });
  return [slopeAtEnd(widths, secants), ...inner, slopeAtEnd(widths.toReversed(), secants.toReversed())];
}

/** A three-point estimate, held back so that the curve does not overshoot. */
function slopeAtEnd([near, far]: number[], [nearSecant, farSecant]: number[]): number {
  const slope = ((2 * near + far) * nearSecant - near * farSecant) / (near + far);
  if (slope * nearSecant <= 0) return 0;
  const turns = Math.sign(nearSecant) !== Math.sign(farSecant);
  return turns && Math.abs(slope) > 3 * Math.abs(nearSecant) ? 3 * nearSecant : slope;
}
