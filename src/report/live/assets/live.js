// Puts the server's panels in place, and sends it what is clicked. The server has escaped all text in them.
"use strict";
/* global Gestures, Panes, Source, Stage, Stored, byId, onKeys, turnTheme */
/* exported Live */

/**
 * These are the types of `src/page`. A file's `key` names it in the browser's storage.
 * @typedef {{name: string, key: string, stamp: string, text: string, is_missing: boolean, marks: Mark[]}} OpenFile
 * @typedef {{name: string, caption: string, figure: string, outline: string, states: string[][], up: string | null,
 *   can: string[]}} Sight
 * @typedef {{phase: "lessons" | "query" | "question" | "verdict", query: {text: string, time: string}, strategy: string,
 *   has_lessons: boolean, has_tests: boolean, original: string | null, lessons: string, dialogue: string, race: string, files: OpenFile[],
 *   sight: Sight | null, notice: string | null, trouble: string | null}} Shown
 * @typedef {{version: number, turn: number, is_busy: boolean, is_reading: boolean, seconds: number,
 *   transcript: string, view: Shown}} State
 *
 * The way to the workbench, through a server or in a Web Worker. A line of null ends the input.
 * @typedef {{isSending: boolean, act(action: unknown): Promise<boolean>, stop(): Promise<unknown>,
 *   giveLine(line: string | null): Promise<unknown>, follow(): Promise<void>}} Connection
 */

class Live {
  /** @param {(onState: (state: State) => void, onTrouble: (trouble: string) => void) => Connection} connect */
  constructor(connect) {
    this.server = connect((state) => this.show(state), (trouble) => this.warn(trouble));
    this.gestures = new Gestures();
    this.source = new Source(this.server);
    this.panes = new Panes(this.source.editor);
    this.stage = new Stage("outlined", (view, theory) => Stored.write("view", [view, theory]));
    this.query = /** @type {HTMLInputElement} */ (byId("query"));
    this.strategy = /** @type {HTMLSelectElement} */ (byId("strategy"));
    /** The markup that each panel holds. @type {Map<string, string>} */
    this.markups = new Map();
    /** @type {State | null} */
    this.shown = null;
    /** The last action only opened a collapsed part, so the tree is not to scroll. */
    this.keepsScroll = false;
  }

  /** @param {string} text */
  warn(text) {
    const notice = byId("notice");
    notice.textContent = text;
    notice.hidden = !text;
    notice.classList.toggle("long", text.includes("\n"));
  }

  /** Keeps what was open, typed or in focus. Tells whether it changed. @param {string} id @param {string} markup */
  fill(id, markup) {
    const panel = byId(id);
    if (this.markups.get(id) === markup) return false;
    const controls = () => /** @type {HTMLElement[]} */ ([...panel.querySelectorAll("[data-do], input, textarea, .outline li")]);
    const key = (/** @type {Element} */ part) => part.getAttribute("data-do") ?? part.ariaLabel ?? part.textContent;
    const focused = controls().find((part) => part === document.activeElement);
    const wasOpen = new Map([...panel.querySelectorAll("details")].map((part) => [part.id, part.open]));
    panel.innerHTML = markup;
    this.markups.set(id, markup);
    this.gestures.noteChange();
    for (const part of panel.querySelectorAll("details")) part.open = wasOpen.get(part.id) ?? part.open;
    // Each goal and each list is one stop for Tab, and the arrow keys move within it.
    for (const group of panel.querySelectorAll("[data-parts], .outline")) {
      /** @type {NodeListOf<HTMLElement>} */ (group.querySelectorAll("[data-part], li")).forEach((part, index) => (part.tabIndex = index ? -1 : 0));
    }
    const successor = focused && controls().find((part) => key(part) === key(focused));
    if (focused?.matches("input, textarea") && successor && "value" in focused && !this.server.isSending) Object.assign(successor, { value: focused.value });
    successor?.focus({ preventScroll: true });
    return true;
  }

  /** @param {State} state */
  show(state) {
    const { view } = state;
    const before = this.shown?.view;
    const [isFirst, hasTurned] = [this.shown === null, this.shown?.turn !== state.turn];
    this.shown = state;
    Object.assign(document.body.dataset, { phase: view.phase, turn: state.turn });
    byId("title").textContent = view.phase === "lessons" ? "" : (view.files[0]?.name ?? "");
    byId("lessons").hidden = view.phase !== "lessons";
    byId("catalogue").hidden = !view.has_lessons || view.phase === "lessons";
    byId("panes").hidden = view.phase === "lessons";
    byId("run-tests").hidden = !view.has_tests;
    byId("busy").hidden = !state.is_busy;
    byId("spent").textContent = state.is_reading ? "Waiting for input" : `Working: ${state.seconds} s`;
    byId("reading").hidden = !state.is_reading;
    byId("dialogue").hidden = !view.dialogue;
    byId("race").hidden = !view.race;
    if (hasTurned) this.warn(view.notice ?? view.trouble ?? "");
    if (view.query.time !== before?.query.time) {
      const typed = Stored.read("query");
      this.query.value = (typed?.time === view.query.time ? typed : view.query).text;
    }
    this.strategy.value = view.strategy;

    for (const id of /** @type {const} */ (["lessons", "dialogue", "race"])) this.fill(id, view[id]);
    if (this.fill("transcript", state.transcript)) byId("transcript").scrollTop = byId("transcript").scrollHeight;
    if (isFirst) {
      const isForTeaching = view.has_lessons && innerWidth > 900;
      [this.stage.view, this.stage.theory] = Stored.read("view") ?? [isForTeaching ? "proof" : "outlined", false];
    }
    this.showTree(view.race ? null : view.sight);
    this.panes.arrange(view.phase);
    this.source.show(view.files, view.original);
    if (hasTurned) byId("dialogue").scrollTop = 0;
    this.refocus(state, hasTurned && (view.phase !== before?.phase || document.activeElement?.id === "run"));
  }

  /** @param {Sight | null} sight */
  showTree(sight) {
    const wasHidden = byId("stage").hidden;
    byId("stage").hidden = !sight;
    if (!sight) return;
    byId("up").hidden = !sight.up;
    byId("up").textContent = sight.up;
    const changes = [this.fill("canvas", sight.figure), this.fill("outlines", sight.outline)];
    const figure = /** @type {SVGSVGElement} */ (byId("canvas").firstElementChild);
    for (const kind of [".arrow", ".shape", ".outline li"]) {
      const parts = /** @type {NodeListOf<HTMLElement>} */ (byId("window").querySelectorAll(kind));
      sight.can.forEach((can, item) => {
        parts[item].dataset.item = String(item);
        parts[item].toggleAttribute("data-can", can !== "");
      });
    }
    this.stage.showStates(sight.states);
    const drawing = { figure, outline: byId("outlines").firstElementChild, tree: sight.name, title: sight.caption };
    if (wasHidden || changes.includes(true)) this.stage.show(drawing, this.keepsScroll);
    this.keepsScroll = false;
  }

  /** Puts the focus where the next step is, if it is lost or `moves`. @param {State} state @param {boolean} moves */
  refocus({ is_busy, is_reading, view }, moves) {
    const active = /** @type {HTMLElement | null} */ (document.activeElement);
    if (is_reading) return byId("line").focus();
    if (is_busy || (!moves && active !== document.body && active?.checkVisibility()) || this.source.editor.hasFocus) return;
    const panel = { lessons: "lessons", query: "transcript", question: "dialogue", verdict: "dialogue" }[view.phase];
    const first = /** @type {HTMLElement | null} */ (byId(panel).querySelector("[data-first]"));
    (first ?? this.query).focus({ preventScroll: view.phase === "query" });
  }

  /** @param {Element} target */
  press(target) {
    if (!this.gestures.isDeliberate) return;
    const closest = (/** @type {string} */ selector) => /** @type {HTMLElement | null} */ (target.closest(selector));
    const [control, part, item] = [closest("[data-do]"), closest("[data-part]"), closest("[data-item]")];
    if (target.id === "run-tests") {
      this.source.save().then((isSaved) => isSaved && this.server.act("run_tests"));
    } else if (target.id === "arm") {
      target.ariaPressed = String(target.ariaPressed !== "true");
    } else if (control) {
      this.server.act(JSON.parse(control.dataset.do ?? ""));
    } else if (part) {
      const [kind, numbers] = [closest("[data-parts]")?.dataset.parts, part.dataset.part];
      const answer = document.getElementById("arm")?.ariaPressed === "true" ? "inadmissible" : "no";
      if (kind === "printed") this.server.act({ debug: { symptom: "output", line: Number(numbers) } });
      else this.server.act(kind === "mark" ? { mark: numbers } : { marked: [answer, numbers] });
    } else if (item) {
      const can = this.shown?.view.sight?.can[Number(item.dataset.item)] ?? "";
      this.keepsScroll = can.includes("open") && (closest(".collapsed, .shape") !== null || !can.includes("judge"));
      if (can) this.server.act({ [this.keepsScroll ? "open" : "judge"]: Number(item.dataset.item) });
    }
  }

  /** The arrow keys and Enter, among the parts of a goal or the rows of the outline. @param {KeyboardEvent} event */
  moveFocus(event) {
    const { target, key } = event;
    if (!(target instanceof HTMLElement) || !target.matches("[data-part], .outline li")) return;
    const siblings = /** @type {HTMLElement[]} */ ([...(target.closest("[data-parts], .outline")?.querySelectorAll("[data-part], li") ?? [])]);
    const [collapsed, step] = [target.querySelector(".collapsed"), { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[key]];
    if (key === "Enter" || key === " ") this.press(target);
    else if (key === "ArrowRight" && collapsed) this.press(collapsed);
    else if (step) siblings[siblings.indexOf(target) + step]?.focus();
    else return;
    event.preventDefault();
  }

  /** @param {HTMLFormElement} form */
  async submit(form) {
    if (this.gestures.isRepeat) return;
    const field = /** @type {HTMLInputElement} */ (form.querySelector("input, textarea"));
    if (form.id === "ask") {
      // Save first, so that the query runs on the text in the editor.
      if (await this.source.save()) await this.server.act({ run: field.value });
    } else if (form.id === "reading") {
      await this.server.giveLine(field.value);
      field.value = "";
    } else {
      await this.server.act({ [form.dataset.send ?? ""]: field.value });
    }
  }

  start() {
    document.addEventListener("click", (event) => event.target instanceof Element && this.press(event.target));
    document.addEventListener("keydown", (event) => this.moveFocus(event), true);
    document.addEventListener("submit", (event) => {
      if (/** @type {HTMLFormElement} */ (event.target).method === "dialog") return;
      event.preventDefault();
      this.submit(/** @type {HTMLFormElement} */ (event.target));
    });
    const stop = () => this.server.stop();
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.shown?.is_busy && stop());
    this.query.addEventListener("input", () => Stored.write("query", { text: this.query.value, time: this.shown?.view.query.time }));
    this.strategy.addEventListener("change", () => this.server.act({ strategy: this.strategy.value }));
    const reply = (/** @type {string} */ key) => () => {
      const button = byId("dialogue").querySelector(`[aria-keyshortcuts="${key}"]`);
      if (button && (!"yns".includes(key) || this.gestures.isInView(button))) this.press(button);
    };
    onKeys([
      ["theme", ["d"], turnTheme],
      ["stop", [], stop],
      ["exhausted", [], () => this.server.giveLine(null)],
      ["", ["e"], () => (this.panes.fold("source", false), this.source.editor.focus())],
      ["", ["/"], () => this.query.focus()],
      ...[..."ynsuiw"].map((key) => /** @type {Command} */ (["", [key], reply(key)])),
    ]);
    this.server.follow();
  }
}
