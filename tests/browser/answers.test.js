// The live page takes no answer unseen, and shows each one that counts, with a way to take it back.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LESSONS, answerAll, asked, button, mouse, reject, run, settled, turn } from "./person.js";
import { SERVED, SORT, open, serve, source, withProgram } from "./product.js";

/** @typedef {import("playwright-core").Page} Page */

const { isRight } = LESSONS["A wrong answer"];
const LONG = "isort([9,8,7,6,5,4,3,2,1], S)";

/** Each answer that is listed, as one line. @param {Page} page */
const listed = async (page) => (await page.locator(".history li").allInnerTexts()).map((row) => row.replace(/\s+/g, " ").replace(/ Undo$/, ""));

/** @param {Page} page @param {string | RegExp} text */
const takeBack = (page, text) => turn(page, () => page.locator(".history li", { hasText: text }).getByRole("button").click());

/** The second half of each gesture comes when the next question has been on the page for a while. @type {Record<string, (page: Page) => Promise<void>>} */
const GESTURES = {
  "a double click": async (page) => {
    await turn(page, () => button(page, /^Yes$/).click());
    await settled(page);
    await button(page, /^Yes$/).hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
  },
  ...Object.fromEntries(["y", "Enter"].map((key) => [`a held ${key}`, async (/** @type {Page} */ page) => {
    await turn(page, () => page.keyboard.down(key));
    await settled(page);
    for (let count = 0; count < 3; count += 1) await page.keyboard.down(key);
    await page.keyboard.up(key);
  }])),
  "a key that comes with the next question": async (page) => {
    await page.evaluate(() => {
      const observer = new MutationObserver(() => (observer.disconnect(), document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "y", bubbles: true }))));
      observer.observe(/** @type {Element} */ (document.querySelector("#dialogue")), { childList: true });
    });
    await mouse(page)(/^Yes$/);
  },
};
for (const [name, gesture] of Object.entries(GESTURES)) {
  test(`${name} gives one answer`, () =>
    withProgram(SORT, async (page) => {
      await turn(page, () => page.selectOption("#strategy", "single-step"));
      await reject(page, LONG);
      await gesture(page);
      await page.waitForTimeout(400);
      assert.match(await page.innerText(".progress"), /^Question 2 /);
      await turn(page, () => page.keyboard.press("y"));
      assert.match(await page.innerText(".progress"), /^Question 3 /);
    }));
}

test("a key for a question that is out of view only brings it into view", () =>
  withProgram(SORT, async (page) => {
    await reject(page, LONG);
    await settled(page);
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await page.keyboard.press("y");
    await settled(page);
    assert.match(await page.innerText(".progress"), /^Question 1 /);
    await turn(page, () => page.keyboard.press("y"));
    assert.match(await page.innerText(".progress"), /^Question 2 /);
  }, { viewport: { width: 390, height: 400 } }));

test("an answer from an earlier dialogue is listed, and Undo takes it back", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    const first = await asked(page);
    for (const name of [/^Yes$/, "Back to the answers", "This is wrong"]) await mouse(page)(name);
    assert.deepEqual(await listed(page), ["no isort([3,2,1], [3,2,1]) the symptom", `yes ${first} said earlier`]);
    await mouse(page)(/^Undo$/);
    assert.equal(await asked(page), first);
    await takeBack(page, "the symptom");
    assert(await page.isHidden("#dialogue"));
    // The symptom of one dialogue is an earlier answer in the next, unless it was taken back.
    await turn(page, () => page.selectOption("#strategy", "top-down"));
    await reject(page, "isort([4,3,2,1], S)");
    assert.equal(await asked(page), "isort([3,2,1], [3,2,1])");
    await reject(page, "isort([5,4,3,2,1], S)");
    assert.equal((await listed(page))[1], "no isort([4,3,2,1], [4,3,2,1]) said earlier");
  }));

test("an answer in a race is listed, and can be taken back after the dialogue has used it", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    await mouse(page)("Race");
    const lane = page.locator(".lanes > div", { hasText: "top-down" });
    const goal = await lane.locator(".goal").innerText();
    await turn(page, () => lane.getByRole("button", { name: "No" }).click());
    await mouse(page)("Race");
    assert((await listed(page)).includes(`no ${goal} in the race`));
    await answerAll(page, mouse(page), isRight);
    await takeBack(page, "in the race");
    assert(!(await listed(page)).some((row) => row.includes(goal)));
    await mouse(page)("Race");
    assert.equal(await lane.locator(".goal").innerText(), goal);

    await turn(page, () => lane.getByRole("button", { name: "No" }).click());
    await turn(page, () => page.selectOption("#strategy", "top-down"));
    await takeBack(page, goal);
    assert.equal(await asked(page), goal);
  }));

test("after the verdict, each kind of answer is listed and can be taken back", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    await answerAll(page, mouse(page), isRight);
    await page.getByLabel("What it should give").fill("S = [1,2,3]");
    for (const name of ["Look", "Go on inside the clause"]) await mouse(page)(name);
    await answerAll(page, mouse(page), () => false);
    const rows = await listed(page);
    assert.deepEqual(rows.slice(0, 4), ["no insert(2, [1], [2,1])", "no isort([3,2,1], [3,2,1]) the symptom", "yes isort([1], [1])", "yes S = [1,2,3] for the fix"]);
    assert.match(rows[4], /^no .* inside the clause$/);

    await takeBack(page, "for the fix");
    await page.getByLabel("What it should give").waitFor();
    assert.match(await page.innerText("#dialogue"), /Narrowed down/);
    await takeBack(page, rows[4].slice(3, 25));
    assert.match(await page.innerText(".progress"), /Inside the clause/);
    // The verdict does not rest on this one.
    await takeBack(page, "isort([1], [1])");
    assert.equal(await asked(page), "isort([1], [1])");
    await mouse(page)(/^Yes$/);
    assert.deepEqual((await listed(page))[0], "no insert(2, [1], [2,1]) said earlier");
    await turn(page, () => page.keyboard.press("u"));
    assert.equal(await asked(page), "isort([1], [1])");
  }));

test("trust is listed, and can be taken back", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    const first = await asked(page);
    await page.click("#others summary");
    await mouse(page)(/^Trust isort/);
    assert.match(String(await listed(page)), /yes trust isort\/2/);
    await takeBack(page, "trust");
    assert.deepEqual([await asked(page), (await listed(page)).length], [first, 1]);
  }));

test("a reference's answers are listed, with no Undo", SERVED, () =>
  serve({ "p.pl": SORT, "right.pl": source("examples/sort_fixed.pl") }, ({ address }) =>
    open(address, async (page) => {
      await reject(page, "isort([3,2,1], S)");
      const rows = page.locator(".history li", { hasText: "reference" });
      assert.deepEqual([await rows.count(), await rows.getByRole("button").count()], [2, 0]);
    }), ["--reference", "right.pl"]));

test("the count of questions is of those that were seen", () =>
  withProgram("c(r, 1).\nc(g, 2).\np(X) :- c(X, Y), Z is Y + 1, e(Z).\ne(Y) :- c(_, Y).\n", async (page) => {
    await turn(page, () => page.selectOption("#strategy", "single-step"));
    await run(page, "p(X)");
    await mouse(page)("An answer is missing");
    let seen = 0;
    for (; await page.isVisible("#dialogue .asked"); await mouse(page)(/^Yes$/)) {
      assert.match(await page.innerText(".progress"), new RegExp(`^Question ${(seen += 1)} `));
    }
    assert.match(String(await listed(page)), /from an earlier answer/);
    assert.equal(await page.innerText("#heading"), `Found the bug in ${seen} questions`);
  }));

test("back at the answers, the next one can still be had", () =>
  withProgram(":- dynamic n/1.\nn(0).\np(X-N) :- retract(n(M)), N is M + 1, assertz(n(N)), !, member(X, [a,b,c]).\n", async (page) => {
    await reject(page, "p(X)");
    for (const name of ["Back to the answers", "Next answer"]) await mouse(page)(name);
    assert.deepEqual(await page.locator(".outcome code").allInnerTexts(), ["X = a-1", "X = b-1"]);
  }));
