// The live page as a person uses it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LAPTOP, LESSONS, PHONE, answerAll, asked, button, keyboard, mouse, reject, run, settled, turn, view } from "./person.js";
import { SERVED, SORT, open, savedText, source, withLessons, withProgram } from "./product.js";

const REVERSE = source("benches/scale/reverse.pl");

/** What each query shows once the fix is in. */
const MENDED = { "A wrong answer": /Sorted = \[1,2,3\]/, "A missing answer": /^true/, "Wrong output": /soup only 4\npie 9/ };
for (const [title, mended] of Object.entries(MENDED)) {
  for (const hand of [mouse, keyboard]) {
    const { file, query, steps, isRight, blamed } = LESSONS[title];
    test(`${title}: from the query to an applied fix, by ${hand.name}`, () =>
      withProgram(source(`examples/${file}`), async (page, path) => {
        const press = hand(page);
        await page.locator("#query:focus").waitFor();
        await page.keyboard.type(query);
        for (const step of ["Run", ...steps]) await press(step);
        const findings = page.locator("#editor .complaint", { hasText: "Warning (" });
        assert.equal(await page.locator("#editor mark, [data-shape=b]").count(), await findings.count());
        await answerAll(page, press, isRight);
        assert.match(await page.innerText(".place"), blamed);
        assert.match(String(await page.locator("#editor .complaint").allInnerTexts()), /The bug is here/);
        if (title === "Wrong output") {
          // A no does not say what should have come.
          await page.getByLabel("What it should print").fill("only 4");
          await press("Look");
        } else if (title === "A wrong answer") {
          await page.getByLabel("What it should give").fill("Sorted = [1,2,3]");
          await press("Look");
        }
        while (await page.locator(".fix").first().waitFor().then(() => page.isVisible("#fixes .buttons"))) {
          await press(title !== "A wrong answer" ? /^Skip$/ : isRight(await page.innerText("#fixes p code")) ? /^Yes$/ : /^No$/);
        }
        await press("Apply this fix");
        assert.notEqual(await savedText(page, path), source(`examples/${file}`));
        await press("Run");
        assert.match(await page.innerText(".entries"), mended);
      }));
  }
}

test("a finding is shown in its place when the program is loaded", () =>
  withProgram("next(N) :- N is N + 1.\n", async (page) => {
    assert.match(await page.innerText("#editor .complaint"), /^Warning \(reassignment\)/);
    assert.equal(await page.innerText("#editor .marked"), "next(N) :- N is N + 1.");
  }));

test("what was said after the verdict can be taken back", () =>
  withProgram(SORT, async (page) => {
    const { query, isRight } = LESSONS["A wrong answer"];
    await reject(page, query);
    await answerAll(page, mouse(page), isRight);
    await page.getByLabel("What it should give").fill("Sorted = [1,2,3]");
    await mouse(page)("Look");
    await page.locator(".fix").first().waitFor();
    await mouse(page)("Undo my last reply");
    await page.getByLabel("What it should give").waitFor();
    assert.equal(await page.locator(".fix").count(), 0);
    assert.match(await page.innerText(".place"), /clause 2 of insert/);
  }));

test("with no file, each lesson leads to its mistake", () =>
    withLessons(async (page) => {
    for (const [title, { steps, isRight, blamed }] of Object.entries(LESSONS)) {
      for (const step of [title, "Run", ...steps]) await mouse(page)(step);
      await answerAll(page, mouse(page), isRight);
      assert.match(await page.innerText(".place"), blamed);
      await mouse(page)("Lessons");
    }
  }));

test("a click marks a part of a goal, or a printed line", async () => {
  await withProgram(REVERSE, async (page) => {
    await reject(page, "count_up(1, 300, List)");
    await turn(page, () => page.click('.known [data-part="3.300"]'));
    assert.equal(await asked(page), "count_up(300, 300, [0])");
    await page.focus(".asked [data-part]");
    for (const key of ["ArrowRight", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    assert.equal(await page.innerText(":focus"), "0");
    await turn(page, () => page.keyboard.press("Enter"));
    assert.match(await page.innerText(".place"), /clause 1 of count_up/);
  });
  await withProgram(source("examples/menu.pl"), async (page) => {
    await run(page, "menu");
    await turn(page, () => page.getByText("soup only").click());
    assert.match(await page.innerText(".remark"), /Line 2 was written by/);
  });
});

test("the other replies of the terminal are there", () =>
  withProgram(SORT, async (page) => {
    const press = mouse(page);
    await reject(page, "isort([3,2,1], S)");
    const first = await asked(page);
    await page.click("summary");
    await press("Where was this called?");
    assert.match(await page.innerText("#dialogue"), /called as {2}isort\(\[1\], A\)/);
    for (const reply of ["Skip", "This call should never be made", /^Trust isort/]) {
      await press(reply);
      assert.notEqual(await asked(page), first, String(reply));
      await turn(page, () => page.keyboard.press("u"));
      assert.equal(await asked(page), first);
    }
    await press("Stop, and list the suspects");
    assert.match(await page.innerText("#dialogue"), /Inconclusive[^]*clause 2 of insert/);
    await press("Start again");
    await answerAll(page, press, LESSONS["A wrong answer"].isRight);
    await press("Go on inside the clause");
    await answerAll(page, press, () => false);
    assert.match(await page.innerText("#dialogue"), /Narrowed down/);
    await press("Take back no: insert(2, [1], [2,1])");
    assert.equal(await asked(page), "insert(2, [1], [2,1])");
  }));

/** Runs in the page: the least size of a label that is drawn, and how many lie within the pane. */
function legibility() {
  const pane = /** @type {Element} */ (document.querySelector("#window")).getBoundingClientRect();
  const labels = [...document.querySelectorAll("#window :is(.claim, small, .data > text, .operation > text)")].filter((own) => own.checkVisibility());
  const size = (/** @type {Element} */ own) =>
    parseFloat(getComputedStyle(own).fontSize) * (own instanceof SVGGraphicsElement ? (own.getScreenCTM()?.a ?? 0) : 1);
  const within = labels.map((own) => own.getBoundingClientRect()).filter((box) => box.left >= pane.left && box.right <= pane.right && box.top >= pane.top && box.bottom <= pane.bottom);
  return { least: Math.min(...labels.map(size)), within: within.length, all: labels.length };
}

test("13 nodes fit whole in every view, in text of 14 px or more", async () => {
  const shapes = `${SORT} wide :- ${"leaf, ".repeat(11)}leaf. leaf. deep(0). deep(N) :- N > 0, M is N - 1, deep(M).`;
  for (const options of [LAPTOP, PHONE]) {
    await withProgram(shapes, async (page) => {
      for (const query of ["isort([6,5,4,3,2,1], S)", "wide", "deep(12)"]) {
        await reject(page, query);
        for (const name of options === LAPTOP ? ["Outline", "Tree", "Line graph"] : ["Outline"]) {
          await view(page, name);
          const { least, within, all } = await page.evaluate(legibility);
          assert(least >= 13.99 && within === all && all >= 26, `${query}, ${name}: ${least} px, ${within} of ${all}`);
        }
        assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      }
    }, options);
  }
});

test("the theory is behind a switch, and what is pruned is collapsed", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    await view(page, "Outline");
    assert.doesNotMatch(await page.innerText("main"), /\bC[cte]\b|control edge/);
    await mouse(page)(/^Yes$/);
    assert.equal(await page.innerText(".outline .collapsed"), "2 calls");
    await turn(page, () => page.click(".outline .collapsed"));
    assert.equal(await page.locator(".outline .claim").count(), 7);
    await button(page, "Theory").click();
    assert.match(await page.innerText("#cuts"), /Cc correct\s+isort\(\[1\], \[1\]\).*control edge/);
  }));

test("a call among a million unrecorded ones can be judged out of turn", () =>
  withProgram(REVERSE.replace("[X|Zs]) :-", "[Y|Zs]) :- ( X == 1411, Ys == [1] -> Y = oops ; Y = X ),"), async (page) => {
    await reject(page, "reversed(1413, Last)");
    await view(page, "Outline");
    assert.match(await page.innerText(".progress"), /about [\d,]{7,} suspects/);
    await turn(page, () => page.locator(".outline .collapsed").last().click());
    assert.match(await page.innerText("#caption"), /Inside a call/);
    await turn(page, () => page.locator(".outline .claim", { hasText: "join([1411," }).click());
    assert.match(await asked(page), /^join\(\[1411,.*\[oops,/);
    await mouse(page)(/^No$/);
    await answerAll(page, mouse(page), (text) => !text.split("\n")[0].includes("oops"));
    assert.match(await page.innerText(".place"), /clause 2 of join\/3/);
    assert.match(await page.innerText("#supports li"), /^no\s+join\(\[1411,/);
  }));

test("strategies race on the person's answers", () =>
  withProgram(SORT, async (page) => {
    await reject(page, "isort([3,2,1], S)");
    await mouse(page)("Race");
    for (const lane = page.locator(".lanes > div:has(.asked)").first(); await lane.isVisible(); ) {
      const name = LESSONS["A wrong answer"].isRight(await lane.locator(".goal").innerText()) ? "Yes" : "No";
      await turn(page, () => lane.getByRole("button", { name }).click());
    }
    assert.deepEqual(new Set(await page.locator(".finding").allInnerTexts()), new Set(["clause 2 of insert/3, p.pl:6"]));
    assert.deepEqual((await page.locator(".lanes h3 b").allInnerTexts()).slice(0, 2), ["2", "4"]);
  }));

test("a reload loses nothing, and two tabs share one dialogue", SERVED, () =>
  withProgram(SORT, async (page, _, address) => {
    await reject(page, "isort([4,3,2,1], S)");
    await mouse(page)(/^Yes$/);
    const [second, before] = [await asked(page), await page.innerText("main")];
    await page.reload();
    await page.locator(".asked").waitFor();
    assert.equal(await page.innerText("main"), before);
    await open(address, async (other) => {
      assert.equal(await asked(other), second);
      await turn(page, () => mouse(other)("Undo"));
      assert.notEqual(await asked(page), second);
      // This tab now hears no news, and its answer is to a question that has gone.
      await other.route("**/state?*", () => {});
      await other.waitForRequest("**/state?*");
      await mouse(page)(/^Yes$/);
      await settled(other);
      await button(other, /^No$/).click();
      await other.getByText("That was not taken").waitFor();
    }, LAPTOP);
    assert.equal(await asked(page), second);
  }));

test("a run can be stopped, and can read", () =>
  withProgram("count(N) :- M is N + 1, sleep(0.01), count(M).\nask(X) :- write('Name? '), read(X).", async (page) => {
    await page.fill("#query", "count(0)");
    await button(page, "Run").click();
    await mouse(page)("Stop");
    assert.match(await page.innerText(".entries"), /interrupted/);
    await page.fill("#query", "ask(X)");
    await button(page, "Run").click();
    await page.fill("#line", "ann.");
    await mouse(page)("Send");
    assert.match(await page.innerText(".entries"), /Name\?[^]*X = ann/);
  }));

test("program text stays text", () =>
  withProgram(`${source("tests/pictures/markup.pl")}\nsay :- text(1, T), write(T), nl, throw(T).`, async (page) => {
    await run(page, "say");
    assert.match(await page.innerText(".printed"), /^<\/script><img src=x/);
    await page.selectOption("#strategy", "top-down");
    await reject(page, "all(A, B, C, D, E, F)");
    assert.equal(await asked(page), "text(1, '</script><img src=x onerror=alert(1)>')");
    for (const name of ["Race", /^No$/]) await mouse(page)(name);
    assert.match(await page.innerText("#editor"), /<\/script><script>alert\(0\)<\/script>/);
    assert.deepEqual([await page.locator("img").count(), await page.locator("script").count()], [0, 1]);
  }));

test("a click on a row of a table says that it is the wrong one", () =>
  withProgram("half(N, H) :- N > 2, H is N // 2.\nhalf(2, 2).\nhalves(Ns, Hs) :- maplist(half, Ns, Hs).\n", async (page) => {
    await reject(page, "halves([4,2,6], Hs)");
    assert.match(await page.innerText("#heading"), /each of these/);
    await turn(page, () => page.locator("#dialogue .asked").getByText("2 | half(2, 2)").click());
    assert.match(await page.innerText(".place"), /clause 2 of half\/2/);
  }));

test("a test that fails leads to its bug", () =>
  withProgram(`${SORT}:- begin_tests(s).\ntest(one) :- isort([1], [1]).\ntest(two, S == [1,2]) :- isort([2,1], S).\n:- end_tests(s).\n`, async (page) => {
    await mouse(page)("Tests");
    assert.match(await page.innerText(".entries"), /s:two[^]*1 passed, 1 failed/);
    await mouse(page)("Find out why");
    await answerAll(page, mouse(page), LESSONS["A wrong answer"].isRight);
    assert.match(await page.innerText(".place"), /clause 2 of insert\/3/);
  }));
