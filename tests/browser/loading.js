// A benchmark: the time from opening an address to the first lesson's first question, with a new browser profile each
// time. The baseline is `cutset serve`. Run it with CUTSET set to a release build, once the playground is built.
import { test } from "node:test";
import { LAPTOP, button } from "./person.js";
import { SORT, host, open, serve } from "./product.js";

const RUNS = 5;

/** It includes the 250 ms for which the page ignores clicks after a change. @param {string} address */
async function seconds(address) {
  let milliseconds = 0;
  await open(address, async (page) => {
    await page.fill("#query", "isort([3,2,1], Sorted)");
    await page.keyboard.press("Enter");
    await page.locator("body.seen #busy[hidden] + #transcript .outcome").waitFor();
    await button(page, "This is wrong").click();
    await page.locator(".asked").waitFor();
    milliseconds = await page.evaluate(() => performance.now());
  }, LAPTOP);
  return milliseconds / 1000;
}

test("loading", async () => {
  /** @type {Record<string, number[]>} */
  const times = { serve: [], playground: [] };
  for (let run = 0; run < RUNS; run++) {
    await serve({ "sort.pl": SORT }, async ({ address }) => void times.serve.push(await seconds(address)));
    await host(async (address) => void times.playground.push(await seconds(address)));
  }
  for (const [name, all] of Object.entries(times)) console.log(`${name}: ${all.sort((a, b) => a - b)[RUNS >> 1].toFixed(1)} s`);
});
