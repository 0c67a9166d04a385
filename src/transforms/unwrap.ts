import { type Kind, KINDS, removeLayers } from "../engine/index.ts";
import { checkSelectors, type SelectOptions, selectOptions } from "./selectors.ts";
import type { Transform } from "./transform.ts";

export interface UnwrapOptions extends SelectOptions {
  only?: readonly Kind[];
}

export const unwrap: Transform<UnwrapOptions> = {
  name: "unwrap",
  summary: "take the wrappers out again, with their imports and the runtime",
  examples: [
    "fnwrap unwrap",
    "fnwrap unwrap src/cart.ts --enable Cart.add",
    "fnwrap unwrap --only trace --dry",
  ],
  options: {
    only: { type: "list", value: "kinds", choices: KINDS, help: "only these kinds of wrapper" },
    ...selectOptions,
    anonymous: { type: "flag", help: "let file.ts:42 mean a callback; other paths include them" },
  },
  defaultReach: "all",
  prepare(options: UnwrapOptions & { run?: string }) {
    checkSelectors(options);
    return (source, file) => removeLayers(source, file, options);
  },
};
