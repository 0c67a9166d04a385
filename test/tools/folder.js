import path from "node:path";

/** Outside `test`, because some of the packages ship `*.test.ts` files of their own. */
export const toolsFolder = path.join(import.meta.dirname, "../../node_modules/.fnwrap-test-tools");
export const frameworksFolder = path.join(toolsFolder, "../.fnwrap-test-frameworks");
