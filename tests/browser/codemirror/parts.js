// The parts of CodeMirror that the live page uses. It finds them in the global `CodeMirror`.
export { defaultKeymap, history, historyKeymap, indentLess, indentMore, isolateHistory } from "@codemirror/commands";
export { StreamLanguage, StringStream, bracketMatching, indentUnit, syntaxHighlighting } from "@codemirror/language";
export { ChangeSet, EditorState, StateEffect, StateField, Transaction } from "@codemirror/state";
export { Decoration, EditorView, WidgetType, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
export { classHighlighter } from "@lezer/highlight";
