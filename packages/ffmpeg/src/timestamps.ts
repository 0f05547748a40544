// Gives raw frames their timestamps, on their way through an encoder.

import type { Timing } from "@rescale/core/video";

/** A formula that holds from one number on, until the next piece begins. */
export interface Piece {
  from: number;
  formula: string;
}

/** An expression of ffmpeg's. It is a binary search over the pieces, which stays shallow for any clip. */
export function piecewise(variable: string, pieces: Piece[]): string {
  if (pieces.length === 1) return pieces[0].formula;
  const middle = pieces.length >> 1;
  const halves = [pieces.slice(0, middle), pieces.slice(middle)].map((half) => piecewise(variable, half));
  return `if(lt(${variable},${pieces[middle].from}),${halves.join()})`;
}

/** An expression for the timestamp of the frame whose number `frame` gives. */
function timestampOf(frame: string, { start, runs }: Timing): string {
  let from = 0;
  let time = start;
  const pieces = runs.map(([frames, ticks]) => {
    const piece = { from, formula: `${time}+(${frame}-${from})*${ticks}` };
    from += frames;
    time += frames * ticks;
    return piece;
  });
  return piecewise(frame, pieces);
}

/**
 * Filters for frames that come at `rate`, and for the packets that are made of them.
 *
 * In ffmpeg 7, `setpts` leaves the frame rate unknown, and the encoder then takes the time base for it:
 * https://github.com/FFmpeg/FFmpeg/commit/959b799c8d7564c599f80228248e269d27111d11. `-r` is refused unless frames may be
 * dropped and repeated. So there the encoder gets the frames at their steady rate, and its packets get the timestamps.
 */
export function timestampFilters(
  timing: Timing,
  rate: string,
  majorVersion: number,
): { frames: string[]; packets: string[] } {
  const clock = `settb=1/${timing.timescale}`;
  if (majorVersion !== 7) return { frames: [clock, `setpts='${timestampOf("N", timing)}'`], packets: [] };
  const moved = (time: string): string => `'st(0,round(${time}*TB*${rate}));${timestampOf("ld(0)", timing)}'`;
  return { frames: [clock], packets: [`setts=pts=${moved("PTS")}:dts=${moved("DTS")}`] };
}
