import { hasTypedScript, isComponent } from "../../engine/index.ts";

/**
 * The path by which a file's settings and imports are worked out. A component counts as a module
 * beside it in the language of its scripts: `Cart.vue` as `Cart.vue.ts`.
 */
export function asModule(file: string, text: string): string {
  if (!isComponent(file)) return file;
  return file + (hasTypedScript(text, file) ? ".ts" : ".js");
}
