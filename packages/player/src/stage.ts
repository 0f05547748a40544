// Puts the canvas behind the video, and moves the video's own picture out of its box. So the browser's controls,
// captions and focus stay as they are, on top.

import { fitPicture } from "./object-fit.ts";

const SHOWN = "data-rescale-restored";
const CLIPS = "data-rescale-clips";
const RULES = `
  [${SHOWN}] { object-position: -99999px 0 !important; background: none !important; }
  [${SHOWN}]::backdrop { background: none !important; }
  :where([${SHOWN}]) { position: relative; }
  [${CLIPS}] { position: relative !important; }`;
const ABOVE_ALL = "2147483647";
/** The box behind the video takes these from it. */
const MIRRORED =
  `width height box-sizing padding border-width border-radius transform transform-origin translate rotate scale
  zoom opacity filter mix-blend-mode clip-path mask-image backface-visibility visibility z-index`.split(/\s+/);
/** In pixels. */
const NEAR_ENOUGH = 0.1;

let sheet: CSSStyleSheet | undefined;

function adoptRules(node: Node): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(RULES);
  }
  const root = node.getRootNode() as Partial<DocumentOrShadowRoot>;
  if (!root.adoptedStyleSheets?.includes(sheet)) root.adoptedStyleSheets?.push(sheet);
}

/** As the page is laid out, which is through slots and shadow roots. */
function parentOf(element: Element): Element | undefined {
  return element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
}

/** A panel that scrolls or clips holds an absolute box only if it is positioned. This is the video's, unless it is. */
function loosePanelOf(video: Element): Element | undefined {
  const { body } = video.ownerDocument;
  for (let own = parentOf(video); own && own !== body; own = parentOf(own)) {
    const { position, overflow, display } = getComputedStyle(own);
    if (own.hasAttribute(CLIPS)) return own;
    if (display === "contents") continue;
    if (position !== "static") return undefined;
    if (overflow !== "visible") return own;
  }
  return undefined;
}

export class PlayerStage {
  readonly canvas = document.createElement("canvas");
  /** The picture's width over its height. Without it, the video's. */
  aspect?: number;
  /** It covers the video's box, as the video's background did. */
  readonly #box = document.createElement("div");
  #panel?: Element;
  /** What the page gives the properties that our rules take over, and what that was read for. */
  #hidden = { readFor: "", objectPosition: "", background: "" };
  #place = { x: 0, y: 0 };

  constructor(private readonly video: HTMLVideoElement) {
    this.#box.style.cssText = `all: initial; display: none; left: 0; top: 0; border: solid transparent; direction: ltr;
      overflow: clip; overflow-clip-margin: content-box; pointer-events: none`;
    this.#box.ariaHidden = "true";
    this.canvas.style.cssText = "all: initial; float: left; visibility: inherit; pointer-events: none";
    this.#box.append(this.canvas);
  }

  /** For each frame of the page, since nothing tells when a video moves. False if the canvas cannot be where it is. */
  show(): boolean {
    const { video } = this;
    const box = this.#box;
    const root = video.getRootNode() as Node & Partial<DocumentOrShadowRoot>;
    if (!video.isConnected || root.pictureInPictureElement === video) return false;
    const isFullScreen = root.fullscreenElement === video;
    const computed = getComputedStyle(video);
    this.#takeOver(computed);
    if (box.slot !== video.slot) box.slot = video.slot;
    if (box.nextSibling !== video) video.before(box);
    const isFixed = computed.position === "fixed" || isFullScreen;
    this.#holdIn(isFixed || computed.position === "absolute" ? undefined : loosePanelOf(video));

    const style = Object.fromEntries(MIRRORED.map((name) => [name, computed.getPropertyValue(name)]));
    style.position = isFixed ? "fixed" : "absolute";
    style.display = computed.display === "none" ? "none" : "block";
    style.background = isFullScreen ? "#000" : this.#hidden.background;
    if (isFullScreen) style["z-index"] = ABOVE_ALL;
    Object.assign(box.style, style);
    Object.assign(this.canvas.style, fitPicture(video, computed, this.#hidden.objectPosition, this.aspect));
    this.#align();
    // In full screen the canvas is still in the page, where an ancestor may cut it off.
    return !isFullScreen || box.offsetParent === null;
  }

  hide(): void {
    this.video.removeAttribute(SHOWN);
    this.#holdIn(undefined);
    this.#box.style.display = "none";
  }

  remove(): void {
    this.hide();
    this.#box.remove();
  }

  /** The page's own values can be read only without our rules, so that is done only when they may have changed. */
  #takeOver(computed: CSSStyleDeclaration): void {
    const { video } = this;
    const hints = ["width", "height", "object-fit", "--media-object-position"].map((name) =>
      computed.getPropertyValue(name),
    );
    const readFor = [video.className, video.style.cssText, ...hints].join();
    if (video.hasAttribute(SHOWN) && readFor === this.#hidden.readFor) return;
    function toggle(isShown: boolean): void {
      video.toggleAttribute(SHOWN, isShown);
      // Under `transition: all`, the picture would slide away.
      for (const animation of video.getAnimations())
        if (/^(object-position|background)/.test((animation as CSSTransition).transitionProperty)) animation.finish();
    }
    adoptRules(video);
    toggle(false);
    this.#hidden = { readFor, objectPosition: computed.objectPosition, background: computed.backgroundColor };
    toggle(true);
  }

  #holdIn(panel: Element | undefined): void {
    if (panel !== this.#panel) this.#panel?.removeAttribute(CLIPS);
    this.#panel = panel;
    if (!panel || panel.hasAttribute(CLIPS)) return;
    adoptRules(panel);
    panel.setAttribute(CLIPS, "");
  }

  /** By their distance on screen. Moving the box along each axis shows how its ancestors scale and turn it. */
  #align(): void {
    const box = this.#box;
    const wanted = this.video.getBoundingClientRect();
    const own = box.getBoundingClientRect();
    if (Math.hypot(wanted.x - own.x, wanted.y - own.y) < NEAR_ENOUGH || own.width === 0) return;
    const { x, y } = this.#place;
    function shiftAt(left: number, top: number): number[] {
      Object.assign(box.style, { left: `${left}px`, top: `${top}px` });
      const moved = box.getBoundingClientRect();
      return [moved.x - own.x, moved.y - own.y];
    }
    const stride = 16;
    const toScreen = new DOMMatrix([...shiftAt(x + stride, y), ...shiftAt(x, y + stride), 0, 0]);
    const step = toScreen.inverse().transformPoint({ x: wanted.x - own.x, y: wanted.y - own.y });
    // An ancestor may have flattened it to a line.
    this.#place = { x: x + (stride * step.x || 0), y: y + (stride * step.y || 0) };
    shiftAt(this.#place.x, this.#place.y);
  }
}
