// What the browser keeps of each file: the text that is not saved yet, and each text that another has replaced.
"use strict";
/* global Stored */
/* exported Drafts */

/**
 * A draft has the stamp of the saved text that it began from, and is saved over no other.
 * @typedef {{stamp: string, text: string}} Draft
 * @typedef {{time: number, text: string}} Version
 */

class Drafts {
  static MAX_VERSIONS = 20;
  /** Beyond so many characters, the older versions of a file go. */
  static MAX_LENGTH = 400_000;

  /** @param {OpenFile} file @returns {Draft | null} */
  static of(file) {
    const draft = Stored.read(`draft ${file.key}`);
    return draft?.text === file.text ? null : draft;
  }

  /** Whether the browser has kept it. @param {OpenFile} file @param {string} text */
  static keep(file, text, stamp = Drafts.of(file)?.stamp ?? file.stamp) {
    return Stored.write(`draft ${file.key}`, text === file.text ? null : { stamp, text });
  }

  /** The newest comes first. @param {OpenFile} file @returns {Version[]} */
  static versions(file) {
    return Stored.read(`versions ${file.key}`) ?? [];
  }

  /** @param {OpenFile} file @param {string} text */
  static addVersion(file, text) {
    if (!text.trim()) return;
    const versions = [{ time: Date.now(), text }, ...Drafts.versions(file).filter((version) => version.text !== text)];
    let length = 0;
    const fits = (/** @type {Version} */ { text }, /** @type {number} */ index) => (length += text.length) <= Drafts.MAX_LENGTH || index < 2;
    Stored.write(`versions ${file.key}`, versions.slice(0, Drafts.MAX_VERSIONS).filter(fits));
  }
}
