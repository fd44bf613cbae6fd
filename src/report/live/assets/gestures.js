// Decides whether a click or a key was meant for what the page shows now. It was not if it belongs to a gesture
// that has already had its effect, or if it came before anybody could have read the page.
"use strict";
/* exported Gestures */

class Gestures {
  /** Nobody reads a question and reacts to it in fewer milliseconds. */
  static REACTION_TIME = 250;

  constructor() {
    this.timer = 0;
    /** The latest input is the second click of a double click, or the repeat of a held key. */
    this.isRepeat = false;
    // A button that Enter presses gets a click with a `detail` of 0, which says nothing of the key.
    addEventListener("click", ({ detail }) => detail > 0 && (this.isRepeat = detail > 1), true);
    addEventListener("keydown", ({ repeat }) => (this.isRepeat = repeat), true);
    addEventListener("keyup", () => (this.isRepeat = false), true);
    // The click of a screen reader has no `detail` either, and must not inherit from an old double click.
    addEventListener("click", ({ detail }) => detail > 1 && setTimeout(() => (this.isRepeat = false)));
  }

  /** The page shows something new. */
  noteChange() {
    document.body.classList.remove("seen");
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => document.body.classList.add("seen"), Gestures.REACTION_TIME);
  }

  /** If the control is not in view, this brings it there. @param {Element} control */
  isInView(control) {
    const before = control.getBoundingClientRect().top;
    control.scrollIntoView({ block: "nearest" });
    if (Math.abs(control.getBoundingClientRect().top - before) < control.clientHeight / 2) return true;
    control.scrollIntoView({ block: "center" });
    this.noteChange();
    return false;
  }

  get isDeliberate() {
    return !this.isRepeat && document.body.classList.contains("seen");
  }
}
