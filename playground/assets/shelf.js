// The programs that the browser keeps, and which of them to open.
"use strict";
/* global FIRST_LESSON, Links, Stored */
/* exported Shelf */

class Shelf {
  /** The saved text of each file, by name. @returns {Record<string, string>} */
  static files() {
    return Stored.read("files") ?? {};
  }

  /** Whether the browser has kept it. @param {string} name @param {string} text */
  static keep(name, text) {
    return Stored.write("files", { ...Shelf.files(), [name]: text });
  }

  /** The program that was open last, or else the first lesson. @returns {Opening} */
  static last() {
    const { name, query } = Stored.read("open") ?? FIRST_LESSON;
    return { files: Shelf.files(), name, query, original: null };
  }

  /** The program of a link, with the changes that have been made to it here. Its tests are always the link's. @param {Link} link @returns {Opening} */
  static ofLink(link) {
    const name = Links.fileName(link);
    const tests = link.tests ? { [`${name}t`]: link.tests } : {};
    return { files: { [name]: link.code, ...Shelf.files(), ...tests }, name, query: link.goal, original: link.code };
  }

  /** A file from the disk, under a name that no other text has. @param {File} file @returns {Promise<Opening>} */
  static async ofFile(file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
    let text;
    try {
      text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      text = new TextDecoder("windows-1252").decode(bytes);
    }
    text = text.replace(/\r\n?/g, "\n");
    const [files, stem] = [Shelf.files(), file.name.replace(/\.[^.]*$/, "")];
    let name = `${stem}.pl`;
    for (let number = 2; (files[name] ?? text) !== text; number++) name = `${stem}-${number}.pl`;
    return { files: { ...files, [name]: text }, name, query: "", original: text };
  }
}
