// A benchmark: how long the live page takes to show what came of each click, through all the lessons.
// The baseline is a click that the page handles alone. Run it with CUTSET set to a release build.
import { test } from "node:test";
import { LAPTOP, LESSONS, answerAll, button, mouse, settled, turn } from "./person.js";
import { open, serve } from "./product.js";

/** A person takes at least so many milliseconds between two clicks. */
const PAUSE = 700;

/** Runs in the page: the milliseconds from the next click to the frame that shows its result. @param {boolean} isLocal */
function stopwatch(isLocal) {
  const { dataset } = document.body;
  const before = dataset.turn;
  const isShown = () => isLocal || (dataset.turn !== before && document.querySelector("#busy[hidden]") !== null);
  document.addEventListener("click", ({ timeStamp }) => {
    const look = () => (isShown() ? (dataset.took = String(performance.now() - timeStamp)) : requestAnimationFrame(look));
    requestAnimationFrame(look);
  }, { once: true });
  delete dataset.took;
}

test("clicks", () =>
  serve({}, ({ address }) =>
    open(address, async (page) => {
      /** @type {Map<string, [number, string][]>} */
      const times = new Map();
      for (const [title, { steps, isRight }] of Object.entries(LESSONS)) {
        /** @param {string} kind @param {string | RegExp} name */
        const timed = async (kind, name) => {
          await page.waitForTimeout(PAUSE);
          await settled(page);
          await page.evaluate(stopwatch, kind === "baseline");
          await (kind === "baseline" ? button(page, name).click() : turn(page, () => button(page, name).click()));
          const took = Number(await page.locator("body[data-took]").getAttribute("data-took"));
          times.set(kind, [...(times.get(kind) ?? []), [took, title]]);
        };
        await timed("open a lesson", title);
        for (const step of ["Run", ...steps.slice(0, -1)]) await timed("run the query", step);
        await timed("state the symptom", steps[steps.length - 1]);
        await answerAll(page, (name) => timed("answer", name), isRight);
        await page.getByText("Looking for a fix").waitFor({ state: "hidden" });
        await timed("baseline", "Light or dark");
        if (await page.isVisible(".fix")) await timed("apply a fix", "Apply this fix");
        await mouse(page)("Lessons");
      }
      console.log("| Click | Count | Median, ms | Within 100 ms | Slower, ms |\n|---|--:|--:|--:|---|");
      for (const [kind, all] of times) {
        all.sort(([one], [other]) => one - other);
        const slow = all.filter(([took]) => took > 100).map(([took, title]) => `${title.toLowerCase()} ${took.toFixed(0)}`);
        console.log(`| ${kind} | ${all.length} | ${all[all.length >> 1][0].toFixed(0)} | ${all.length - slow.length} | ${slow.join(", ")} |`);
      }
    }, LAPTOP),
  ));
