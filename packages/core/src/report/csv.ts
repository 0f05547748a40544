import type { Report } from "./report.ts";

const HEADER = "clip,model,scale,codec,qp,preset,chroma,frame,time_s,psnr_y,psnr_rgb,ssim_y,bytes,key_frame";

function cell(value: string | number | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run such text as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row for each frame of each result. */
export function reportAsCsv({ clip, results }: Report): string {
  const rows = results.flatMap(({ model, scale, codec, frames }) => {
    const lossy = codec.codec === "lossless" ? undefined : codec;
    const setting = [clip.name, model, scale, codec.codec, lossy?.qp, lossy?.preset, lossy?.chroma];
    return frames.map(({ frame, time, psnrY, psnrRgb, ssimY, bytes, key }) =>
      [...setting, frame, time, psnrY, psnrRgb, ssimY, bytes, Number(key)].map(cell).join(","),
    );
  });
  return `${[HEADER, ...rows].join("\n")}\n`;
}
