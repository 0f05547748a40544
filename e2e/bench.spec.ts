import { expect } from "@playwright/test";
import { test } from "./studio.ts";

test("the benchmark times a model on all three backends and in the player, and its result can be copied", async ({
  studio,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: "Benchmark" }).click();
  await studio.choose("Model to time", "live");
  await page.getByRole("button", { name: "Run" }).click();
  await expect(page.getByRole("button", { name: "Run" })).toBeVisible({ timeout: 400_000 });
  await studio.expectAccessible();
  await page.getByRole("button", { name: "Copy the result" }).click();
  await expect
    .poll(() => page.evaluate(async () => JSON.parse((await navigator.clipboard.readText()) || "[]")))
    .toMatchObject(
      ["webgpu", "player", "ort-webgpu", "wasm"].map((backend) => ({ backend, framesPerSecond: expect.any(Number) })),
    );
});
