// Walks through frames that were computed ahead. It never works out a question or a verdict: each
// choice names the frame that follows it.
"use strict";
/* global Listing, Stage, byId, make, markFigure, onKeys, showCard, showLog, turnTheme, writeCard */

class Player {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.figures = [...byId("canvas").querySelectorAll("svg")];
    this.stage = new Stage("proof");
    this.listing = new Listing(data.files);
    this.picker = /** @type {HTMLSelectElement} */ (byId("strategy"));
    /** The frames visited. Those after `at` were stepped back over. @type {Visit[]} */
    this.path = [this.firstVisit(data.pictures[0], 0)];
    this.at = 0;
  }

  /** @param {Picture} picture @param {number} start @returns {Visit} */
  firstVisit(picture, start) {
    return { picture, frame: picture.frames[picture.starts[start].frame] };
  }

  get here() {
    return this.path[this.at];
  }

  /** The picture that follows the frame shown, if that is the recorded verdict of an earlier one. */
  get nextPicture() {
    const { pictures } = this.data;
    return this.here.frame.stage === "verdict" ? pictures[pictures.indexOf(this.here.picture) + 1] : undefined;
  }

  /** Where on the path the picture shown began. */
  get beginning() {
    return this.path.findIndex((visit) => visit.picture === this.here.picture);
  }

  /** @param {number} at @param {Visit} visit */
  place(at, visit) {
    this.path.splice(at, Infinity, visit);
    this.at = at;
  }

  /** @param {Choice | undefined} choice */
  choose(choice) {
    if (!choice) return;
    const { picture } = this.here;
    this.here.choice = choice;
    this.place(this.at + 1, { picture, frame: picture.frames[choice.to] });
  }

  get canGoForward() {
    return this.at + 1 < this.path.length || this.here.frame.default_choice !== null || this.nextPicture !== undefined;
  }

  forward() {
    const { choices, default_choice } = this.here.frame;
    if (this.at + 1 < this.path.length) this.at += 1;
    else if (default_choice !== null) this.choose(choices[default_choice]);
    else if (this.nextPicture) this.place(this.at + 1, this.firstVisit(this.nextPicture, 0));
  }

  back() {
    this.at = Math.max(this.at - 1, 0);
  }

  /** The first place on the path at which the reader left the recorded dialogue, or -1. */
  get firstDeviation() {
    return this.path.slice(0, this.at + 1).findIndex(({ picture, frame, choice }, at) => {
      if (frame.stage === "symptom") return frame !== picture.frames[0];
      return at < this.at && choice !== undefined && choice !== frame.choices[frame.default_choice ?? -1];
    });
  }

  restore() {
    const at = this.firstDeviation;
    if (at < 0) return;
    const { picture, frame } = this.path[at];
    this.place(at, frame.stage === "symptom" ? this.firstVisit(picture, 0) : { picture, frame });
  }

  /** @param {number} start */
  restart(start) {
    const { picture } = this.here;
    this.place(this.beginning, this.firstVisit(picture, start % picture.starts.length));
  }

  draw() {
    const { picture, frame } = this.here;
    const number = this.data.pictures.indexOf(picture);
    const outline = byId("outlines").children[number] ?? null;
    const drawing = { figure: this.figures[number], outline, tree: picture.tree, title: picture.tree ?? picture.title };
    markFigure(drawing, this.here, this.data.signs);
    showCard(this.path.slice(0, this.at + 1), this.data.pictures);
    this.drawControls();
    showLog(this.path.slice(0, this.at));
    this.listing.highlight("current", picture.cards[frame.card].place);
    this.stage.showStates(frame.cuts.map((number) => picture.cut_sets[number ?? -1]?.state ?? []));
    this.stage.show(drawing);
  }

  drawControls() {
    const { picture, frame } = this.here;
    const hadFocus = byId("choices").contains(document.activeElement);
    const buttons = frame.choices.map((choice) => {
      const button = make("button", "", choice.answer);
      button.addEventListener("click", () => this.act(() => this.choose(choice)));
      return button;
    });
    // One button would give away the recorded answer before the class has guessed.
    const offered = buttons.length > 1 || frame.stage !== "question" || frame.questions === 0 ? buttons : [];
    byId("choices").replaceChildren(...offered);
    if (hadFocus) (offered[0] ?? byId("back")).focus();
    byId("back").ariaDisabled = String(this.at === 0);
    byId("forward").ariaDisabled = String(!this.canGoForward);
    byId("detour").hidden = this.firstDeviation < 0;

    const options = picture.starts.map(({ strategy, questions }, index) => {
      const notes = [...(index === 0 ? ["recorded"] : []), ...(questions === null ? [] : [`asks ${questions}`])];
      return new Option(notes.length > 0 ? `${strategy} (${notes.join(", ")})` : strategy);
    });
    this.picker.replaceChildren(...options);
    this.picker.selectedIndex = picture.starts.findIndex((start) => picture.frames[start.frame] === this.path[this.beginning].frame);
    this.picker.disabled = options.length === 1;
  }

  /** @param {() => void} change */
  act(change) {
    change();
    this.draw();
  }

  listen() {
    const answer = (/** @type {string} */ word) => () =>
      this.choose(this.here.frame.choices.find((choice) => choice.answer.startsWith(word)));
    /** @type {Command[]} */
    const commands = [
      ["forward", ["ArrowRight", "PageDown"], () => this.forward()],
      ["back", ["ArrowLeft", "PageUp"], () => this.back()],
      ["", ["Home"], () => (this.at = 0)],
      ["", ["End"], () => { while (this.canGoForward) this.forward(); }],
      ["", ["y"], answer("yes")],
      ["", ["n"], answer("no")],
      ["", ["s"], () => this.restart(this.picker.selectedIndex + 1)],
      ["restore", ["r"], () => this.restore()],
      ["theme", ["d"], turnTheme],
    ];
    // The arrow keys step, so scrolling sideways takes Shift.
    document.addEventListener("keydown", (event) => {
      if (!event.shiftKey || !["ArrowLeft", "ArrowRight"].includes(event.key)) return;
      event.preventDefault();
      byId("canvas").scrollBy(event.key === "ArrowLeft" ? -120 : 120, 0);
    });
    onKeys(commands.map(([id, keys, command]) => [id, keys, () => this.act(command)]));
    this.picker.addEventListener("change", () => this.act(() => this.restart(this.picker.selectedIndex)));
    this.figures.forEach((figure, picture) => {
      figure.querySelectorAll(".shape").forEach((shape, index) => {
        const place = this.data.pictures[picture].places[index] ?? null;
        shape.addEventListener("pointerenter", () => this.listing.highlight("pointed", place));
        shape.addEventListener("pointerleave", () => this.listing.highlight("pointed", null));
      });
    });
  }
}

/** @param {Data} data */
function start(data) {
  if (data.pictures.length > 0) {
    const player = new Player(data);
    player.listen();
    player.draw();
  } else {
    for (const id of ["stage", "history", "controls", "strategies", "theme"]) byId(id).hidden = true;
    document.body.dataset.stage = "none";
    writeCard(data.conclusion);
    new Listing(data.files);
  }
}

start(JSON.parse(byId("data").textContent ?? ""));
