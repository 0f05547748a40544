import { CustomVideoElement } from "custom-media-element";
import { Restoration } from "./restoration.ts";

const SIDES = ["width", "height"];

/** The base class holds a real `<video>`, and passes on its attributes, properties, events, sources and tracks. */
export class RescaleVideo extends CustomVideoElement {
  static override Events = [...CustomVideoElement.Events, "restorationchange"];

  /** A canvas right inside the slot would make the base class add the tracks anew, which clears their captions. */
  static override getTemplateHTML = (attributes: Record<string, string>): string =>
    CustomVideoElement.getTemplateHTML(attributes).replace(
      /<video.*<\/video>/s,
      (video) => `<div style="display: contents">${video}</div>`,
    );

  static override get observedAttributes(): string[] {
    return [...CustomVideoElement.observedAttributes, ...SIDES, "plain", "scale"];
  }

  restoration: Restoration | null = null;

  get plain(): boolean {
    return this.hasAttribute("plain");
  }

  set plain(value: boolean) {
    this.toggleAttribute("plain", Boolean(value));
  }

  override focus(options?: FocusOptions): void {
    this.nativeEl.focus(options);
  }

  override attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    super.attributeChangedCallback(name, before, value);
    if (!SIDES.includes(name)) Object.assign(this.restoration ?? {}, this.#options());
    else if (value === null) this.nativeEl.removeAttribute(name);
    else this.nativeEl.setAttribute(name, value);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.restoration ??= new Restoration(this.nativeEl, this.#options());
  }

  override disconnectedCallback(): void {
    this.restoration?.detach();
    this.restoration = null;
    super.disconnectedCallback();
  }

  #options(): { enabled: boolean; scale: number } {
    return { enabled: !this.plain, scale: Number(this.getAttribute("scale") ?? 1) };
  }
}
