// Puts the canvas behind the video, and moves the video's own picture out of its box. So the browser's controls,
// captions and focus stay as they are, on top.

const SHOWN = "data-rescale-restored";
const RULES = `
  [${SHOWN}] { object-position: -99999px 0 !important; background: none !important; }
  [${SHOWN}]::backdrop { background: none !important; }
  :where([${SHOWN}]) { position: relative; }`;
const ABOVE_ALL = "2147483647";

let sheet: CSSStyleSheet | undefined;

function adoptRules(root: Partial<DocumentOrShadowRoot>): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(RULES);
  }
  if (!root.adoptedStyleSheets?.includes(sheet)) root.adoptedStyleSheets?.push(sheet);
}

export class PlayerStage {
  readonly canvas = document.createElement("canvas");
  /** It covers the video's box, as the video's background did. */
  readonly #box = document.createElement("div");

  constructor(private readonly video: HTMLVideoElement) {
    this.#box.style.cssText = "overflow: hidden; pointer-events: none; margin: 0; display: none";
    this.#box.ariaHidden = "true";
    this.canvas.style.cssText = "position: absolute; left: 50%; top: 50%; translate: -50% -50%; max-width: none";
    this.#box.append(this.canvas);
  }

  /** False if the canvas cannot be where the video is. */
  show(): boolean {
    const { video } = this;
    const root = video.getRootNode() as Node & Partial<DocumentOrShadowRoot>;
    if (!video.isConnected || root.pictureInPictureElement === video) return false;
    if (!video.hasAttribute(SHOWN)) {
      adoptRules(root);
      const { backgroundColor, borderRadius } = getComputedStyle(video);
      Object.assign(this.#box.style, { display: "block", backgroundColor, borderRadius });
      video.setAttribute(SHOWN, "");
    }
    this.#box.slot = video.slot;
    if (this.#box.nextSibling !== video) video.before(this.#box);
    return this.#place(root.fullscreenElement === video);
  }

  hide(): void {
    this.video.removeAttribute(SHOWN);
    this.#box.style.display = "none";
  }

  remove(): void {
    this.hide();
    this.#box.remove();
  }

  #place(isFullScreen: boolean): boolean {
    const { video, canvas } = this;
    const { offsetWidth: width, offsetHeight: height, videoWidth, videoHeight } = video;
    const { objectFit, zIndex, position } = getComputedStyle(video);
    const { style } = this.#box;
    Object.assign(style, { width: `${width}px`, height: `${height}px`, zIndex: isFullScreen ? ABOVE_ALL : zIndex });
    Object.assign(style, { position: position === "fixed" || isFullScreen ? "fixed" : "absolute" });
    style.backgroundImage = isFullScreen ? "linear-gradient(#000, #000)" : "";
    // By their distance on screen, since the two may count their offsets from different ancestors.
    const wanted = video.getBoundingClientRect();
    const own = this.#box.getBoundingClientRect();
    const zoom = own.width / width || 1;
    const placed = getComputedStyle(this.#box);
    for (const side of ["left", "top"] as const) {
      const error = (wanted[side] - own[side]) / zoom;
      if (Math.abs(error) > 0.1) style[side] = `${Number.parseFloat(placed[side]) + error}px`;
    }
    const fit = Math[objectFit === "cover" ? "max" : "min"](width / videoWidth, height / videoHeight);
    const shown = objectFit === "fill" ? [width, height] : [fit * videoWidth, fit * videoHeight];
    Object.assign(canvas.style, { width: `${shown[0]}px`, height: `${shown[1]}px` });
    // In full screen the canvas is still in the page, where an ancestor may cut it off.
    return !isFullScreen || this.#box.offsetParent === null;
  }
}
