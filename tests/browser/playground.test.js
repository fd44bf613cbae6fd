// What only the playground has. Build it, and run this with PAGE=playground, as also the dialogues in the other files.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { test as anyTest } from "node:test";
import { LAPTOP, LESSONS, answerAll, button, mouse, reject, run, settled, turn } from "./person.js";
import { SORT, host, isPlayground, open } from "./product.js";

/** @typedef {import("playwright-core").Page} Page */

const test = isPlayground ? anyTest : anyTest.skip;

/** @param {Record<string, string>} parts */
const hash = (parts) => `#${Object.entries(parts).map(([name, text]) => `${name}=${encodeURIComponent(text)}`).join("&")}`;

/** @param {Record<string, string>} parts @param {(page: Page, address: string) => Promise<void>} visit */
const withLink = (parts, visit) => host((address) => open(address + hash(parts), (page) => visit(page, address), LAPTOP));

/** @param {Page} page @param {string} text */
async function typeAtEnd(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(text);
}

/** @param {Page} page */
const reload = (page) => page.reload().then(() => page.locator("#loading").waitFor({ state: "hidden" }));

test("it is at most 5 MB", () => {
  const folder = new URL("../../target/playground/", import.meta.url);
  const bytes = readdirSync(folder).reduce((sum, name) => sum + statSync(new URL(name, folder)).size, 0);
  assert(bytes > 1e6 && bytes <= 5e6, String(bytes));
});

test("the editor is there while Prolog loads, and what is typed meanwhile is run", () =>
  host((address) =>
    open(address.replace("index.html", "offline.js"), async (page) => {
      let release = () => {};
      const held = new Promise((resolve) => (release = () => resolve(null)));
      await page.context().route("**/cutset.bin", (route) => held.then(() => route.continue()));
      await page.goto(address);
      assert(await page.isVisible("#loading progress"));
      await typeAtEnd(page, "\nmine(42).\n");
      await page.fill("#query", "mine(X)");
      await button(page, "Run").click();
      release();
      await page.getByText("X = 42").waitFor();
      assert(await page.isHidden("#conflict"));
    }, LAPTOP)));

test("a link opens its program and runs its query, and its text stays text", () => {
  const code = "p('é+&=#%<img src=x onerror=alert(1)>', X) :- X is 1 + 1.\n";
  return withLink({ code, goal: "p(A, B)" }, async (page) => {
    assert.equal(await page.innerText(".outcome code"), "A = 'é+&=#%<img src=x onerror=alert(1)>', B = 2");
    await button(page, "Share").click();
    const link = await page.inputValue("#link");
    assert.deepEqual(Object.fromEntries(new URLSearchParams(new URL(link).hash.slice(1))), { code, goal: "p(A, B)" });
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("a link that is cut short says so", () =>
  host((address) => open(`${address}#code=p(1%2`, (page) => page.getByText("This link is cut short").waitFor(), LAPTOP)));

test("an exercise's tests are run, answer questions and check the fix, and the mended program is kept", () => {
  const tests = ":- begin_tests(s).\ntest(one) :- isort([1], [1]).\ntest(three, S == [1,2,3]) :- isort([3,2,1], S).\n:- end_tests(s).\n";
  return withLink({ code: SORT, tests }, async (page) => {
    for (const name of ["Tests", "Find out why"]) await mouse(page)(name);
    await answerAll(page, mouse(page), LESSONS["A wrong answer"].isRight);
    await mouse(page)("Apply this fix");
    await reload(page);
    await mouse(page)("Tests");
    assert.match(await page.innerText(".entries"), /2 passed/);
  });
});

test("a program and its draft are kept, and can be downloaded", () =>
  host((address) =>
    open(address, async (page) => {
      for (const name of ["Lessons", "A new program"]) await mouse(page)(name);
      await typeAtEnd(page, "saved(1).\n");
      await turn(page, () => button(page, "Save").click());
      await typeAtEnd(page, "draft(2).\n");
      await reload(page);
      for (const name of ["Lessons", "A loop", "Lessons", "untitled.pl"]) await mouse(page)(name);
      const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
      assert.equal(readFileSync(await download.path(), "utf8"), "saved(1).\ndraft(2).\n");

      const buffer = Buffer.from("other('café').\r\n", "latin1");
      await turn(page, () => page.setInputFiles("#chooser", { name: "untitled.pl", mimeType: "text/plain", buffer }));
      await run(page, "other(X)");
      assert.deepEqual([await page.innerText("#title"), await page.innerText(".outcome code")], ["untitled-2.pl", "X = café"]);
    }, LAPTOP)));

test("a tab with an older text does not replace what another tab has saved", () =>
  withLink({ code: "first(1).\n" }, async (page) => {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await other.locator("#loading").waitFor({ state: "hidden" });
    await typeAtEnd(other, "second(2).\n");
    await turn(other, () => button(other, "Save").click());
    await other.close();
    await run(page, "first(X)");
    await reload(page);
    assert.match(await page.innerText(".cm-content"), /second\(2\)/);
  }));

test("a runaway query is stopped, and one that fills the memory costs only that run", () =>
  withLink({ code: `${SORT}:- dynamic n/1.\ngrow(Ts) :- length(T, 1000000), grow([T|Ts]).\n` }, async (page) => {
    await run(page, "assertz(n(1))");
    await settled(page);
    await page.fill("#query", "repeat, X is 7 ** 9999, X < 0");
    await button(page, "Run").click();
    await mouse(page)("Stop");
    assert.match(await page.innerText(".entries"), /interrupted/);
    await run(page, "grow([])");
    assert.match(await page.innerText(".entries"), /memory/);
    await run(page, "n(X)");
    assert.equal(await page.innerText(".outcome code"), "X = 1");
  }));

test("it works offline after one visit", () =>
  host((address, stop) =>
    open(address, async (page) => {
      await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
      stop();
      await page.goto("about:blank");
      await page.goto(address.replace("index.html", ""));
      await page.locator("#loading").waitFor({ state: "hidden" });
      await reject(page, "isort([3,2,1], S)");
      assert.match(await page.innerText(".progress"), /^Question 1/);
    }, LAPTOP)));

test("one line of HTML embeds it in a page of another site", () =>
  withLink({ code: SORT, goal: "isort([2,1], S)" }, async (page) => {
    await button(page, "Share").click();
    const line = await page.inputValue("#embed");
    const notes = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(`<h1>Notes</h1>${line}`)).listen(0, "127.0.0.1");
    await once(notes, "listening");
    const reader = await /** @type {import("playwright-core").Browser} */ (page.context().browser()).newPage(LAPTOP);
    try {
      await reader.goto(`http://localhost:${/** @type {import("node:net").AddressInfo} */ (notes.address()).port}/`);
      assert.equal(await reader.frameLocator("iframe").locator(".outcome code").innerText(), "S = [2,1]");
    } finally {
      await reader.close();
      notes.close();
    }
  }));
