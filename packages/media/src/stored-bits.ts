import type { InputVideoTrack } from "mediabunny";
import { bitsOfAvc } from "./avc.ts";
import { reading } from "./unreadable.ts";

/** Where an `hvcC` record has `bit_depth_luma_minus8`, in the lowest three bits. */
const HEVC_BITS_AT = 17;

/** The bits of a luma sample in the stream, whatever a decoder makes of them. */
export async function storedBitsOf(track: InputVideoTrack): Promise<number> {
  const { codec = "", description } = (await reading(() => track.getDecoderConfig())) ?? {};
  // As in `av01.0.04M.10` and `vp09.02.10.10`.
  if (/^(av01|vp09)/.test(codec)) return Number(codec.split(".")[3]);
  if (!(description instanceof Uint8Array)) return 8;
  if (codec.startsWith("avc")) return bitsOfAvc(description);
  return /^(hev|hvc)/.test(codec) ? 8 + (description[HEVC_BITS_AT] & 7) : 8;
}
