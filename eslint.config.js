import js from "@eslint/js";
import globals from "globals";

const noMarkup = (property) => ({ property, message: "Users' text must stay text: use dom.js." });

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": ["error", ...["innerHTML", "insertAdjacentHTML"].map(noMarkup)],
    },
  },
];
