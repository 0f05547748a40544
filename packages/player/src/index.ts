import type * as Api from "../index.d.ts";
import { RescaleVideo } from "./element.ts";
import { Restoration } from "./restoration.ts";

export const restoreVideo: typeof Api.restoreVideo = (video, options) => new Restoration(video, options);

// A server that renders a page has no elements, and a page may load this file twice.
if (globalThis.customElements && !customElements.get("rescale-video"))
  customElements.define("rescale-video", RescaleVideo);
