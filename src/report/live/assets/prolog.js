// Prolog's tokens, for colours and for matching brackets.
"use strict";
/* global CodeMirror */
/* exported PROLOG */

/**
 * `closer` ends the comment or the quoted text that is open. `isAtStart` holds until a clause has its first token.
 * @typedef {{closer: string, isAtStart: boolean}} TokenState
 */

const PROLOG = (() => {
  const SYMBOLS = /^[-+*/\\^<>=~:.?@#&$]+/;
  const NUMBER = /^(0'(\\(x[\da-f]+\\?|\d+\\?|.)|''|.)|0x[\da-f]+|0o[0-7]+|0b[01]+|\d+'[\da-z]+|\d+(_\d+)*(\.\d+)?(e[-+]?\d+)?)/i;

  /** Reads up to the closer, or else to the end of the line. @param {CodeMirror.StringStream} stream @param {TokenState} state */
  function enclosed(stream, state) {
    const kind = state.closer === "*/" ? "comment" : "string";
    while (state.closer && !stream.eol()) {
      if (stream.match(state.closer)) state.closer = "";
      // A numeric escape may end with a backslash of its own.
      else if (kind === "comment" || !stream.match(/^\\(x[\da-f]+\\|\d+\\|.)/i)) stream.next();
    }
    return kind;
  }

  /** @param {CodeMirror.StringStream} stream @param {TokenState} state */
  function token(stream, state) {
    if (state.closer) return enclosed(stream, state);
    if (stream.eatSpace()) return null;
    if (stream.match(/^%.*/)) return "comment";
    if (stream.match("/*")) return ((state.closer = "*/"), enclosed(stream, state));
    const wasAtStart = state.isAtStart;
    state.isAtStart = Boolean(stream.match(/^\.(?=\s|%|$)/));
    if (state.isAtStart) return null;
    if (stream.match(/^['"`]/)) return ((state.closer = stream.current()), enclosed(stream, state));
    if (stream.match(NUMBER)) return "number";
    if (stream.match(/^[\p{Lu}_][\p{L}\p{N}_]*/u)) return "variableName";
    if (stream.match(/^\p{L}[\p{L}\p{N}_]*/u)) return wasAtStart ? "propertyName.definition" : null;
    if (stream.match(/^[!;]/)) return "keyword";
    if (stream.match(SYMBOLS)) return /^(:-|\?-|-->|=>|\*?->|\\\+)$/.test(stream.current()) ? "keyword" : "operator";
    stream.next();
    return null;
  }

  return CodeMirror.StreamLanguage.define({
    startState: () => ({ closer: "", isAtStart: true }),
    token,
    languageData: { commentTokens: { line: "%" } },
  });
})();
