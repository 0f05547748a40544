import { join } from "node:path";
import { expect } from "@playwright/test";
import { H264, makeClip, ROOT, scratchFolder } from "../testing/media.ts";
import { Studio, test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const fixture = (name) => join(ROOT, "testing/upscalers", name);
const clip = () => makeClip(join(scratch, "clip.mp4"), { width: 48, height: 32, frames: 2, codec: H264 });
const pickerOf = (page) => page.getByRole("dialog", { name: "All models" });
const TRIAL = { timeout: 60_000 };
const SIDEBAR = 1400;

test("two tabs each keep their model.onnx, a link knows which it means, and a removal is undone", async ({
  studio,
  page,
  context,
}) => {
  const picker = pickerOf(page);
  const other = new Studio(await context.newPage());
  await other.visit();
  await studio.drop(fixture("compact.legacy.onnx"), "model.onnx");
  await expect(picker.getByRole("button", { name: "Use model", exact: true })).toBeVisible(TRIAL);
  await other.drop(fixture("span.legacy.onnx"), "model.onnx");
  const second = /model \(\w{6}\)$/;
  await picker.getByRole("button", { name: second }).filter({ hasText: "Use" }).click(TRIAL);
  const link = await page.evaluate(() => localStorage["rescale-settings"]);
  await other.page.close();

  await page.reload();
  await studio.drop(fixture("span.legacy.onnx"), "model.onnx");
  await expect(page.getByRole("alert")).toContainText("model is here already", TRIAL);
  await studio.drop(fixture("realplksr.legacy.onnx"), "超解像.onnx");
  await expect(picker.getByRole("button", { name: "Use 超解像" })).toBeVisible(TRIAL);
  const inUse = picker.getByRole("button", { name: /^In use: model \(/ });
  const remove = picker.getByRole("button", { name: /^Remove model \(/ });
  await remove.click();
  await expect(inUse).toHaveCount(0);
  await studio.expectAccessible();
  await picker.getByRole("button", { name: "Undo" }).click();
  await expect(inUse).toBeVisible();

  await remove.click();
  await expect(inUse).toHaveCount(0);
  await studio.visit(`/#${link}`);
  await expect(picker.getByRole("alert")).toContainText(/need weights that are not in this browser: model \(\w{6}\)/);
  await expect(picker.getByRole("button", { name: "In use: Live" })).toBeVisible();
});

test("a graph and its data, dropped on the sidebar, are scored, and restore their export", async ({ studio, page }) => {
  const [graph, data] = ["compact.dynamo.onnx", "compact.dynamo.onnx.data"].map(fixture);
  await studio.visit("/#model=lanczos-x2&codec=lossless&backend=wasm");
  await studio.dropAll([graph, clip()]);
  await expect(page.locator(".clip-name")).toContainText("clip.mp4", TRIAL);
  await expect(page.getByRole("alert")).toContainText("compact.dynamo.onnx.data, which is missing");

  await test.step("a cancelled trial adds nothing", async () => {
    const trial = page.getByRole("dialog", { name: "Adding a model" });
    // The click is ready before the drop, since the trial is short.
    await page.evaluate(() =>
      new MutationObserver((_, observer) => {
        const cancel = document.querySelector<HTMLElement>("dialog progress + button");
        if (cancel) observer.disconnect();
        cancel?.click();
      }).observe(document.body, { childList: true, subtree: true }),
    );
    await studio.drop(fixture("esrgan.legacy.onnx"));
    await expect(page.getByRole("alert")).toHaveCount(0);
    await expect(trial).toBeHidden();
  });

  await studio.dropAll([data, graph], SIDEBAR);
  await expect(pickerOf(page).getByRole("button", { name: "Remove" })).toHaveAccessibleName(
    "Remove compact.dynamo",
    TRIAL,
  );
  await pickerOf(page).getByRole("button", { name: "Use compact.dynamo" }).click();
  await studio.finished();
  await expect(page.getByRole("table", { name: "Clip means" })).toContainText(/compact\.dynamo.*Lanczos/);

  const small = await studio.export("Small video", scratch);
  await studio.dropAll([[small, "small.mkv"]], SIDEBAR);
  await expect(page.getByTestId("small.mkv, restored")).toContainText("restored by compact.dynamo", TRIAL);
  await studio.finished();
  await studio.open(small, "again.mkv");
  await expect(page.getByText("This file was made by compact.dynamo")).toBeVisible();
  await studio.finished();
});
