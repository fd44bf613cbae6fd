// The editor of the live page, and that no text is lost.
import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { LAPTOP, LESSONS, asked, button, mouse, reject, run, settled, turn } from "./person.js";
import { SORT, open, serve, withLessons, withProgram } from "./product.js";

/** @typedef {import("playwright-core").Page} Page */

const read = (/** @type {string} */ path) => readFileSync(path, "utf8");

/** The text in the editor. @param {Page} page */
async function shown(page) {
  await page.locator(".cm-line").first().waitFor();
  return (await page.locator(".cm-line:not(:has(.cm-placeholder))").allTextContents()).join("\n");
}

/** Puts a text in the place of the editor's. @param {Page} page @param {string} text */
async function type(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
  await page.locator("#save").waitFor();
}

/** Every earlier version that is offered. @param {Page} page */
const versions = (page) => page.locator("#versions option:enabled").evaluateAll((options) => options.map((option) => option.getAttribute("value")));

test("the editor numbers lines, colours Prolog, matches brackets and undoes", () =>
  withProgram("% a (note\np(X, 'it\\'s )', 0'() :- /* one\ntwo */ q([X]), !.\nq(_).\n", async (page) => {
    const texts = (/** @type {string} */ selector) => page.locator(`#editor ${selector}`).allTextContents();
    const before = await shown(page);
    assert.deepEqual((await texts(".cm-lineNumbers .cm-gutterElement")).slice(-5), ["1", "2", "3", "4", "5"]);
    assert.deepEqual(await texts(".tok-comment"), ["% a (note", "/* one", "two */"]);
    assert.deepEqual(await texts(":is(.tok-string, .tok-number)"), ["'it\\'s )'", "0'("]);
    assert.deepEqual([await texts(".tok-definition"), await texts(".tok-variableName"), await texts(".tok-keyword")], [["p", "q"], ["X", "X", "_"], [":-", "!"]]);
    const colours = await page.locator("#editor :is(.cm-line, [class^=tok])").evaluateAll((parts) => parts.map((part) => getComputedStyle(part).color));
    assert.equal(new Set(colours).size, 5);

    await page.click(".cm-content");
    for (const key of ["Control+Home", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
    await page.locator(".cm-matchingBracket").first().waitFor();
    assert.deepEqual(await texts(".cm-matchingBracket"), ["(", ")"]);
    assert.equal(await page.locator(".tok-string .cm-matchingBracket, .cm-matchingBracket .tok-string").count(), 0);
    await page.keyboard.type("x");
    assert.notEqual(await shown(page), before);
    await page.keyboard.press("Control+z");
    assert.equal(await shown(page), before);
  }));

test("Tab indents, the letters after it answer nothing, and Esc gives a way out", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    const question = await asked(page);
    await settled(page);
    for (const key of ["e", "Control+End", "Tab"]) await page.keyboard.press(key);
    await page.keyboard.type("yes(no).", { delay: 60 });
    assert.deepEqual([await shown(page), await asked(page)], [`${SORT}    yes(no).`, question]);
    // The save ends the dialogue, and moves the pane.
    await turn(page, () => page.keyboard.press("Control+s"));
    await page.keyboard.type("%d");
    assert.equal(await shown(page), `${SORT}    yes(no).%d`);
    for (const key of ["Escape", "Shift+Tab"]) await page.keyboard.press(key);
    assert.equal(await page.innerText(":focus"), "Save");
  }));

test("an error is shown in its place, and stays there as the text is edited", () =>
  withProgram("p(1).\n", async (page) => {
    await type(page, "p('😀é').\nq(a b).\n");
    await run(page, "p(X)");
    assert.match(await page.innerText("#editor .complaint"), /Left out of the program: syntax error/);
    assert.equal(await page.innerText("#editor mark"), "b");
    for (const key of ["e", "Control+Home", "Enter"]) await page.keyboard.press(key);
    await page.reload();
    assert.deepEqual([await page.innerText("#editor mark"), await page.innerText("#editor .marked")], ["b", "q(a b)."]);
    await type(page, "other.\n");
    await page.reload();
    assert.deepEqual([await shown(page), await page.locator("#editor :is(mark, .complaint)").count()], ["other.\n", 0]);
  }));

test("a file that does not exist yet is started, and one that was deleted is saved again", () =>
  serve({}, ({ address, folder }) =>
    open(address, async (page) => {
      const file = join(folder, "new.pl");
      await run(page, "X = 1");
      assert.deepEqual([await shown(page), existsSync(file)], ["", false]);
      await type(page, "p(1).\n");
      await run(page, "p(X)");
      await page.locator(".outcome", { hasText: "X = 1" }).waitFor();
      await turn(page, async () => rmSync(file));
      assert.deepEqual([await shown(page), await page.isVisible("#missing")], ["p(1).\n", true]);
      await mouse(page)("Save");
      assert.deepEqual([read(file), await page.isVisible("#missing")], ["p(1).\n", false]);
    }, LAPTOP), ["new.pl"]));

test("a new program is saved where cutset was started, and over no other file", () =>
  serve({}, ({ address, folder }) =>
    open(address, async (page) => {
      for (const name of ["A wrong answer", "Lessons", "A new program"]) await mouse(page)(name);
      assert.deepEqual([await shown(page), await page.inputValue("#query")], ["", ""]);
      await type(page, "p(1).\n");
      await turn(page, async () => writeFileSync(join(folder, "untitled.pl"), "mine.\n"));
      await run(page, "p(X)");
      assert.equal(read(join(folder, "untitled.pl")), "mine.\n");
      await mouse(page)("Replace that with mine");
      assert.equal(read(join(folder, "untitled.pl")), "p(1).\n");
    }, LAPTOP)));

test("a lesson keeps its saved text and its draft, and opens with its own query", () =>
  withLessons(async (page) => {
    const reopen = async () => {
      for (const name of ["Lessons", "An error", "Lessons", "A wrong answer"]) await mouse(page)(name);
    };
    await mouse(page)("A wrong answer");
    await type(page, "saved.\n");
    await mouse(page)("Save");
    await reopen();
    assert.deepEqual([await shown(page), await page.isVisible("#save")], ["saved.\n", false]);
    await type(page, "draft.\n");
    await reopen();
    assert.equal(await shown(page), "draft.\n");
    await page.selectOption("#versions", { label: "The program as it came" });
    assert.deepEqual([await shown(page), await versions(page)], [SORT, ["draft.\n", "saved.\n"]]);

    await page.fill("#query", "typed");
    await page.reload();
    await settled(page);
    assert.equal(await page.inputValue("#query"), "typed");
    for (const name of ["Lessons", "A wrong answer"]) await mouse(page)(name);
    assert.equal(await page.inputValue("#query"), LESSONS["A wrong answer"].query);
  }));

test("a draft shows in a second tab, and outlasts a closed tab and Discard", () =>
  withProgram("p(1).\n", async (first, file, address) => {
    const second = await first.context().newPage();
    await second.goto(address);
    await type(first, "p(2).\n");
    await second.locator("#save").waitFor();
    assert.equal(await shown(second), "p(2).\n");
    for (const tab of [first, second]) await tab.close();
    const page = await first.context().newPage();
    await page.goto(address);
    assert.equal(await shown(page), "p(2).\n");
    await button(page, "Discard").click();
    assert.equal(await shown(page), "p(1).\n");
    await page.reload();
    await page.selectOption("#versions", "p(2).\n");
    await mouse(page)("Save");
    assert.equal(read(file), "p(2).\n");
  }));

test("a draft and the theme are there at the next start", async () => {
  /** @type {Awaited<ReturnType<import("playwright-core").BrowserContext["storageState"]>> | undefined} */
  let storageState;
  let path = "";
  await withProgram("p(1).\n", async (page, file) => {
    await button(page, "Light or dark").click();
    await type(page, "p(2).\n");
    [storageState, path] = [await page.context().storageState(), file];
  });
  const visit = async (/** @type {Page} */ page) => {
    assert.equal(await shown(page), "p(2).\n");
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).colorScheme), "dark");
  };
  await serve({}, ({ address }) => open(address, visit, { storageState }), [path]);
});

test("the page follows an editor, and neither text is lost to the other", () =>
  withProgram("p(1).\r\n", async (page, file) => {
    await turn(page, async () => writeFileSync(file, "p(2).\r\n"));
    assert.equal(await shown(page), "p(2).\n");
    await type(page, "p(3).\n");
    await turn(page, async () => writeFileSync(file, "p(4).\r\n"));
    await page.reload();
    await mouse(page)("Save");
    assert.match(String(await page.textContent("#conflict")), /p\(4\)/);
    assert.deepEqual([read(file), await shown(page), await page.isVisible("#conflict")], ["p(4).\r\n", "p(3).\n", true]);
    await mouse(page)("Replace that with mine");
    assert.equal(read(file), "p(3).\r\n");
    assert.deepEqual(await versions(page), ["p(4).\n", "p(2).\n", "p(1).\n"]);
  }));

test("running a query saves the draft of each file", () =>
  serve({ "p.pl": ":- include(q).\np(1).\n", "q.pl": "q(1).\n" }, ({ address, folder }) =>
    open(address, async (page) => {
      await type(page, ":- include(q).\np(2).\n");
      await page.selectOption("#file", { index: 1 });
      await type(page, "q(3).\n");
      await run(page, "p(X), q(Y)");
      await page.locator(".outcome", { hasText: /X = 2,\s+Y = 3/ }).waitFor();
      assert.equal(read(join(folder, "q.pl")), "q(3).\n");
    }, LAPTOP)));

test("a browser that keeps nothing says so, and the draft can still be saved", () =>
  withProgram("p(1).\n", async (page, file) => {
    await page.evaluate(() => void (Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); }));
    await type(page, "p(2).\n");
    assert(await page.isVisible("#unkept"));
    await mouse(page)("Save");
    assert.deepEqual([read(file), await page.isVisible("#unkept")], ["p(2).\n", false]);
  }));
