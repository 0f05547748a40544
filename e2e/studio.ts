import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

const WORK = { timeout: 400_000 };

/** What a user does in the studio. */
export class Studio {
  constructor(readonly page) {}

  async visit(url = "/") {
    await this.page.goto(url);
    await this.started();
  }

  started() {
    return expect(this.page.getByRole("main")).toBeVisible();
  }

  drop(path, name = basename(path)) {
    return this.dropAll([[path, name]]);
  }

  /** Each file is a path, or a path and a name. */
  async dropAll(files, clientX = 0) {
    await this.started();
    const named = files.map((file) => (Array.isArray(file) ? file : [file, basename(file)]));
    await this.page.evaluate(
      ([files, clientX]) => {
        const dataTransfer = new DataTransfer();
        for (const [base64, name] of files) dataTransfer.items.add(new File([Uint8Array.fromBase64(base64)], name));
        dispatchEvent(new DragEvent("drop", { dataTransfer, clientX }));
      },
      [named.map(([path, name]) => [readFileSync(path).toString("base64"), name]), clientX],
    );
  }

  async open(path, name = basename(path)) {
    await this.drop(path, name);
    await expect(this.page.getByRole("banner")).toContainText(name, { timeout: 60_000 });
  }

  /** Opens all that the settings fold away. */
  unfold() {
    return this.page
      .locator("details")
      .evaluateAll((all) => all.map((details) => Object.assign(details, { open: true })).length);
  }

  async choose(label, option) {
    const list = this.page.getByLabel(label, { exact: true });
    await expect(list).toBeAttached();
    await this.unfold();
    await list.selectOption(option);
  }

  async finished() {
    const activity = this.page.locator(".activity");
    await expect(activity).not.toHaveAttribute("data-activity", "working", WORK);
    await expect(activity).toHaveText("Done");
  }

  async expectAccessible() {
    expect((await new AxeBuilder({ page: this.page }).analyze()).violations).toEqual([]);
    const overflow = (element) => element.scrollWidth - element.clientWidth;
    for (const area of await this.page.locator("html, .sidebar").all()) expect(await area.evaluate(overflow)).toBe(0);
  }

  async download(start, folder) {
    const downloading = this.page.waitForEvent("download", WORK);
    await start();
    const download = await downloading;
    const path = join(folder, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async export(label, folder) {
    await this.page.getByRole("button", { name: "Export", exact: true }).click();
    return this.download(async () => {
      await this.page.getByRole("button", { name: label }).click();
      await expect(this.page.getByRole("button", { name: label })).toBeHidden();
    }, folder);
  }

  async showsFrame(frame) {
    const canvas = this.page.getByRole("img", { name: `Frame ${frame}:` });
    await expect(canvas).toHaveAttribute("data-ready", "true", WORK);
  }

  /** The RGBA in the middle of the viewer. */
  async pixels(width, height) {
    const values = await this.page.locator(".viewer canvas").evaluate(
      (canvas, [width, height]) => {
        const [x, y] = [canvas.width - width, canvas.height - height].map((margin) => Math.round(margin / 2));
        return [...canvas.getContext("2d").getImageData(x, y, width, height).data];
      },
      [width, height],
    );
    return Uint8Array.from(values);
  }

  /** The picture of the left side alone, pixel for pixel. */
  async leftPicture(track, frame, width, height) {
    await this.choose("Left side", track);
    await this.page.getByRole("button", { name: "1:1" }).click();
    await this.page.getByRole("slider", { name: "A/B slider" }).press("End");
    await this.showsFrame(frame);
    return this.pixels(width, height);
  }
}

/** Every test also shows that no page throws, and that no request leaves our origin. */
export const test = base.extend({
  async studio({ page, context, baseURL }, use) {
    const faults = [];
    context.on("request", (request) => new URL(request.url()).origin === baseURL || faults.push(request.url()));
    context.on("weberror", (error) => faults.push(error.error()));
    await new Studio(page).visit();
    await use(new Studio(page));
    expect(faults).toEqual([]);
  },
});
