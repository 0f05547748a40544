import { type ColourTransform, IDENTITY, rgbToYuv, yuvToRgb } from "../video/colour.ts";
import { type Depth, type FrameFormat, rgbaFormat, type SampleCoding, type Size } from "../video/frame.ts";

export type Channels = "rgb" | "yuv";

/** What the three channels of a group's pixels hold. YUV has its chroma at full size. */
export type PixelFormat = { channels: "rgb"; depth: Depth } | ({ channels: "yuv" } & SampleCoding);

export const rgbAt = ({ depth }: { depth: Depth }): PixelFormat => ({ channels: "rgb", depth });

export interface GroupShape extends Size {
  count: number;
}

/** Frames of one size, wherever a backend keeps them. Whoever receives a group disposes of it. */
export interface Group extends GroupShape, Disposable {
  pixelFormat: PixelFormat;
}

export interface FrameIn<G extends Group = Group> {
  group: G;
  frame: number;
}

export function framesOf(group: Group): FrameIn[] {
  return Array.from({ length: group.count }, (_, frame) => ({ group, frame }));
}

/** The pixel format of a group that is made from frames of `format`. RGBA frames stay RGB. */
export function pixelFormatFor({ layout, depth, matrix, fullRange }: FrameFormat, channels: Channels): PixelFormat {
  return layout === "rgba" || channels === "rgb" ? rgbAt({ depth }) : { channels, depth, matrix, fullRange };
}

/** The frame format that holds a group's pixels exactly. */
export function exactFormatOf({ width, height, pixelFormat }: Group): FrameFormat {
  if (pixelFormat.channels === "rgb") return rgbaFormat({ width, height }, pixelFormat.depth);
  const { depth, matrix, fullRange } = pixelFormat;
  return { width, height, layout: "yuv444p", depth, matrix, fullRange };
}

/** Whether a group's YUV can only become frames of `format` by way of RGB. */
export function needsRgb({ pixelFormat: own }: Group, { layout, matrix, fullRange }: FrameFormat): boolean {
  return own.channels === "yuv" && (layout === "rgba" || own.matrix !== matrix || own.fullRange !== fullRange);
}

/** From the samples of YUV frames to a group's channels, and back. */
export function transformsBetween(
  format: SampleCoding,
  channels: Channels,
): Record<"upload" | "download", ColourTransform> {
  if (channels === "yuv") return { upload: IDENTITY, download: IDENTITY };
  return { upload: yuvToRgb(format), download: rgbToYuv(format) };
}
