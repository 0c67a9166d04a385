import { defineConfig } from "vitest/config";
import quick from "./vitest.config.js";

export default defineConfig({
  test: { ...quick.test, dir: "test/frameworks", include: ["**/*.test.ts"], exclude: [] },
});
