// A program as a link: `index.html#code=PROGRAM&goal=QUERY&tests=TESTS`, each part percent-encoded.
"use strict";
/* exported Links */

/** @typedef {{code: string, goal: string, tests: string}} Link */

class Links {
  /** Null if there is no program in it. A plus stays a plus. Throws if it is cut or badly encoded. @param {string} hash @returns {Link | null} */
  static read(hash) {
    const pairs = hash.slice(1).split("&").map((part) => part.split(/=(.*)/s));
    const part = (/** @type {string} */ name) => decodeURIComponent(pairs.find(([key]) => key === name)?.[1] ?? "").replace(/\r\n?/g, "\n");
    const link = { code: part("code"), goal: part("goal"), tests: part("tests") };
    return link.code || link.goal || link.tests ? link : null;
  }

  /** Brackets and full stops are encoded too, since mail and Markdown end a link at them. @param {Link} link */
  static write(link) {
    const escape = (/** @type {string} */ letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`;
    const encode = (/** @type {string} */ text) => encodeURIComponent(text).replace(/[!'()*.]/g, escape);
    const parts = Object.entries(link).filter(([, text]) => text);
    return `${location.origin}${location.pathname}#${parts.map(([name, text]) => `${name}=${encode(text)}`).join("&")}`;
  }

  /** One line of HTML that shows the link within another page. @param {Link} link */
  static embed(link) {
    return `<iframe src="${Links.write(link).replaceAll("&", "&amp;")}" title="Prolog playground" width="100%" height="640"></iframe>`;
  }

  /** The same link always opens the same file, so that changes to it are found again. @param {Link} link */
  static fileName({ code, tests }) {
    let hash = 0;
    for (const letter of `${code}\0${tests}`) hash = (Math.imul(hash, 16777619) ^ (letter.codePointAt(0) ?? 0)) >>> 0;
    return `link-${hash.toString(36)}.pl`;
  }
}
