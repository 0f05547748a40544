import { CustomVideoElement } from "custom-media-element";
import type Hls from "hls.js";
import { Restoration } from "./restoration.ts";
import { isPlaylist } from "./stream/feed.ts";
import { playWithHls } from "./stream/own-hls.ts";

const SIDES = ["width", "height"];

/** The base class holds a real `<video>`, and passes on its attributes, properties, events, sources and tracks. */
export class RescaleVideo extends CustomVideoElement {
  static override Events = [...CustomVideoElement.Events, "restorationchange"];

  /** A canvas right inside the slot would make the base class add the tracks anew, which clears their captions. */
  static override getTemplateHTML = ({ src, ...others }: Record<string, string>): string =>
    CustomVideoElement.getTemplateHTML(src === undefined || isPlaylist(src) ? others : { ...others, src }).replace(
      /<video.*<\/video>/s,
      (video) => `<div style="display: contents">${video}</div>`,
    );

  static override get observedAttributes(): string[] {
    return [...CustomVideoElement.observedAttributes, ...SIDES, "plain", "scale"];
  }

  restoration: Restoration | null = null;
  hls: Hls | null = null;
  /** Ends the playing of a playlist. */
  #streaming = new AbortController();

  get plain(): boolean {
    return this.hasAttribute("plain");
  }

  set plain(value: boolean) {
    this.toggleAttribute("plain", Boolean(value));
  }

  override focus(options?: FocusOptions): void {
    this.nativeEl.focus(options);
  }

  override load(): void {
    this.#stopStream();
    this.nativeEl.load();
    this.#startStream();
  }

  override attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (name === "src") this.#stopStream();
    // A playlist goes to hls.js, and not to the browser.
    super.attributeChangedCallback(name, before, name === "src" && isPlaylist(value) ? null : value);
    if (name === "src") this.#startStream();
    if (!SIDES.includes(name)) Object.assign(this.restoration ?? {}, this.#options());
    else if (value === null) this.nativeEl.removeAttribute(name);
    else this.nativeEl.setAttribute(name, value);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.restoration ??= new Restoration(this.nativeEl, this.#options());
    this.#startStream();
  }

  override disconnectedCallback(): void {
    this.#stopStream();
    this.restoration?.detach();
    this.restoration = null;
    super.disconnectedCallback();
  }

  #stopStream(): void {
    this.#follow(null);
    this.#streaming.abort();
  }

  #startStream(): void {
    const { restoration, nativeEl, src } = this;
    if (!restoration || !isPlaylist(src)) return;
    this.#streaming.abort();
    this.#streaming = new AbortController();
    const { signal } = this.#streaming;
    const onFault = (cause: string): void => {
      if (signal.aborted) return;
      restoration.failStream(cause);
      this.dispatchEvent(new Event("error"));
    };
    playWithHls(nativeEl, new URL(src, document.baseURI).href, signal, onFault).then(
      (hls) => signal.aborted || this.#follow(hls ?? null),
      () => onFault("hls.js could not be loaded from beside the player"),
    );
  }

  #follow(hls: Hls | null): void {
    this.hls = hls;
    if (this.restoration) this.restoration.stream = hls;
  }

  #options(): { enabled: boolean; scale: number } {
    return { enabled: !this.plain, scale: Number(this.getAttribute("scale") ?? 1) };
  }
}
