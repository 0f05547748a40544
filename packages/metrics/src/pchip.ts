/** The monotone cubic (Fritsch and Butland's PCHIP) through two or more points of rising x. */
export class Pchip {
  /** Each is a polynomial in the distance from its `x`, lowest power first. */
  readonly #pieces: { x: number; width: number; terms: number[] }[];

  constructor(points: { x: number; y: number }[]) {
    const widths = points.slice(1).map(({ x }, i) => x - points[i].x);
    const secants = widths.map((width, i) => (points[i + 1].y - points[i].y) / width);
    const slopes = slopesAtKnots(widths, secants);
    this.#pieces = widths.map((width, i) => {
      const square = (3 * secants[i] - 2 * slopes[i] - slopes[i + 1]) / width;
      const cube = (slopes[i] + slopes[i + 1] - 2 * secants[i]) / width ** 2;
      return { x: points[i].x, width, terms: [points[i].y, slopes[i], square, cube] };
    });
  }

  /** Beyond its ends the curve stays level. */
  at(where: number): number {
    const { x, width, terms } = this.#pieces.findLast((piece) => piece.x <= where) ?? this.#pieces[0];
    const t = Math.min(Math.max(where - x, 0), width);
    return terms.reduceRight((sum, term) => sum * t + term);
  }

  /** Only the part between its ends counts. */
  integral(from: number, to: number): number {
    return this.#pieces.reduce((area, { x, width, terms }) => {
      const areaUpTo = (end: number): number => {
        const t = Math.min(Math.max(end - x, 0), width);
        return terms.reduceRight((sum, term, power) => (sum + term / (power + 1)) * t, 0);
      };
      return area + areaUpTo(to) - areaUpTo(from);
    }, 0);
  }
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
