import { afterEach, expect, test, vi } from "vitest";
import { timeInTurns } from "../src/rounds.ts";

afterEach(() => vi.useRealTimers());

test("contenders take turns, so a machine that slows down keeps their ratio and shows in their spread", async () => {
  vi.useFakeTimers();
  const order = [];
  const contender = (name, seconds) => async () => {
    const slowness = 1 + Math.floor(order.length / 2);
    order.push(name);
    vi.advanceTimersByTime(1000 * seconds * slowness);
  };
  expect(await timeInTurns([contender("a", 1), contender("b", 5)], new AbortController().signal)).toEqual([
    { median: 2, spread: 1 },
    { median: 10, spread: 1 },
  ]);
  expect(order.join("")).toBe("ababab");
});
