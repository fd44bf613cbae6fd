export * from "./parts.js";
export as namespace CodeMirror;
