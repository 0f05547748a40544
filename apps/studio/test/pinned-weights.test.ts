import { expect, test } from "vitest";
import { shippedModels } from "../../../packages/rescale/src/node/packages.ts";
import { followPins, withPins } from "../src/stores/pinned-weights.ts";
import { parseChoices } from "../src/stores/saved-choices.ts";

const shipped = (await shippedModels()).list().map(({ info }) => info);
const own = (like, id, digit) => ({
  ...shipped.find((info) => info.id === like),
  id,
  version: 1,
  hash: digit.repeat(64),
  title: "超解像: a+b",
});
const mine = own("selfc-codec", "mine", "a");
const linkWith = (query, ...added) => withPins(query, [...shipped, ...added], added);
const opened = (link, ...added) => followPins(link, parseChoices(link).choices, [...shipped, ...added]);

test("shipped models need no pin", () => {
  expect(linkWith("model=live-x2&rival=selfc", mine)).toBe("model=live-x2&rival=selfc");
});

test("other weights of the same name are not taken, and what is missing is named", () => {
  const link = linkWith("model=tvrn%2Bmine&rival=mine&upscaler=ristn", mine);
  expect(opened(link, own("selfc-codec", "mine", "b"))).toEqual({
    pinned: { model: undefined, rival: undefined, upscaler: "ristn" },
    missing: ["超解像: a+b (hash aaaaaaaaaaaa)"],
  });
});

test.each([
  ["selfc-codec", "mine", "theirs"],
  ["selfc-codec", "tvrn+mine", "tvrn+theirs"],
  ["live", "mine-x1.5", "theirs-x1.5"],
])("the same weights are found under another name: like %s, %s is %s", (like, name, expected) => {
  const link = linkWith(`model=${encodeURIComponent(name)}`, own(like, "mine", "a"));
  expect(opened(link, own(like, "mine", "b"), own(like, "theirs", "a"))).toEqual({
    pinned: { model: expected },
    missing: [],
  });
});

test("settings of release 231d805 have no pins, and go by name", () => {
  expect(opened("model=mine&rival=model%401", mine)).toEqual({
    pinned: { model: "mine", rival: "model@1" },
    missing: [],
  });
});
