import type { Rect, Size, VideoInfo } from "@rescale/core/video";
import type { View } from "../../stores/view.ts";

/** The picture's size at a zoom of 1. */
export function displaySize({ format, pixelAspect }: VideoInfo): Size {
  return { width: (format.width * pixelAspect[0]) / pixelAspect[1], height: format.height };
}

/** Where the picture lies on the canvas. Whole pixels, so that 100% is exactly one to one. */
export function placePicture(canvas: Size, picture: Size, { fit, zoom = fit, centre }: View): Rect {
  const width = picture.width * zoom;
  const height = picture.height * zoom;
  return {
    x: Math.round(canvas.width / 2 - centre.x * width),
    y: Math.round(canvas.height / 2 - centre.y * height),
    width,
    height,
  };
}

export function drawComparison(
  canvas: HTMLCanvasElement,
  sides: (ImageBitmap | undefined)[],
  place: Rect,
  view: View,
): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  context.clearRect(0, 0, canvas.width, canvas.height);
  // Whoever zooms in wants to see the pixels themselves.
  context.imageSmoothingEnabled = view.zoom === undefined || view.zoom < 1;
  context.imageSmoothingQuality = "high";
  const split = sides.length > 1 ? Math.round(view.split * canvas.width) : canvas.width;
  sides.forEach((bitmap, side) => {
    context.save();
    context.beginPath();
    context.rect(side * split, 0, side ? canvas.width - split : split, canvas.height);
    context.clip();
    context.fillStyle = "#80808030";
    // A bitmap that has been closed has no size.
    if (bitmap?.width) context.drawImage(bitmap, place.x, place.y, place.width, place.height);
    else context.fillRect(place.x, place.y, place.width, place.height);
    context.restore();
  });
}
