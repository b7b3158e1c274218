import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

const rules = {
  eqeqeq: ["error", "smart"],
  "no-var": "error",
  "prefer-const": "error",
  // The pages' policy forbids these.
  "no-eval": "error",
  "no-implied-eval": "error",
  "no-new-func": "error",
};

export default defineConfig(
  globalIgnores(["*/", "!src/"]),
  {
    files: ["src/**/*.js"],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.browser },
    rules,
  },
  {
    // The build joins these to other classic scripts, whose names TypeScript knows.
    files: ["src/**/*worker*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
);
