import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig(globalIgnores(["*/", "!src/"]), {
  files: ["src/**/*.js"],
  extends: [js.configs.recommended],
  languageOptions: { sourceType: "script", globals: globals.browser },
  rules: {
    // Classic scripts share their names. TypeScript sees all of them, and checks these better.
    "no-undef": "off",
    "no-unused-vars": ["error", { vars: "local" }],
    eqeqeq: ["error", "smart"],
    "no-var": "error",
    "prefer-const": "error",
    // The pages' policy forbids these.
    "no-eval": "error",
    "no-implied-eval": "error",
    "no-new-func": "error",
  },
});
