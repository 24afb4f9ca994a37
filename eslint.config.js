import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  { ignores: ["static/{offline,worker-start}.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["static/{offline,worker-start}.js"], languageOptions: { globals: { ...globals.worker, wasm_bindgen: "readonly" } } },
];
