// What the browser keeps from one visit to the next.
"use strict";
/* exported Stored */

class Stored {
  /** A value that was written with another version is not read. */
  static VERSION = 1;
  /** What the browser would not keep, which then lasts as long as the page. @type {Map<string, unknown>} */
  static refused = new Map();

  /** Null if there is none. @param {string} name @returns {any} */
  static read(name) {
    if (Stored.refused.has(name)) return Stored.refused.get(name);
    try {
      const { version, value } = JSON.parse(localStorage.getItem(`cutset ${name}`) ?? "{}");
      return version === Stored.VERSION ? value : null;
    } catch {
      return null;
    }
  }

  /** Whether the browser has kept it. Null removes it. @param {string} name @param {unknown} value */
  static write(name, value) {
    try {
      if (value === null) localStorage.removeItem(`cutset ${name}`);
      else localStorage.setItem(`cutset ${name}`, JSON.stringify({ version: Stored.VERSION, value }));
      Stored.refused.delete(name);
    } catch {
      Stored.refused.set(name, value);
    }
    return !Stored.refused.has(name);
  }
}
