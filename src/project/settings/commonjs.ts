// TypeScript that has no `import` or `export` of a value is CommonJS to Node, which runs it only
// if our import is a `require` too.
import path from "node:path";
import { nearest, statOf } from "../files/paths.ts";
import { buildsOf } from "./builds.ts";
import { type TsConfig, tsconfigFor } from "./tsconfig.ts";

export interface CommonJsForm {
  /** Some config checks the file, so the `require` needs a type. */
  isChecked: boolean;
  /** Whether a compiler would know the name `require`. */
  knowsRequire: boolean;
  /** Some config would neither read nor emit a JavaScript runtime. */
  needsTypeScript: boolean;
  /** Some config emits the file, and leaves the path in a `require` as it is. */
  isEmitted: boolean;
}

const nodeTypesFor = nearest((folder) => statOf(path.join(folder, "node_modules/@types/node")));

export function commonJsFormOf(file: string): CommonJsForm {
  const builds = buildsOf(file);
  const configs = [tsconfigFor(file) ?? [], builds].flat();
  const hasNodeTypes = ({ folder, options }: TsConfig): boolean =>
    options.types?.includes("node") ?? nodeTypesFor(folder) !== undefined;
  return {
    isChecked: configs.length > 0,
    knowsRequire: configs.every(hasNodeTypes),
    needsTypeScript: configs.some(({ options }) => !options.allowJs),
    isEmitted: builds.some(({ options }) => !options.emitDeclarationOnly),
  };
}
