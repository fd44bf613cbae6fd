// Used from the root of the repository, so that it reaches the page's scripts as well.
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["src/report/live/assets/codemirror.js"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["src/**/*.js", "playground/assets/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["tests/browser/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
