import { syncLayers } from "../engine/index.ts";
import { transforms } from "./index.ts";
import type { Transform } from "./transform.ts";

export interface Rule {
  command: string;
  options: Record<string, unknown>;
}

/** It has no flags of its own and no jscodeshift entry: its rules come from the config. */
export const sync: Transform = {
  name: "sync",
  summary: "add, refresh and remove wrappers until the source matches fnwrap.config.json",
  examples: ["fnwrap sync", "fnwrap sync --dry", "fnwrap sync src/cart.ts"],
  options: {},
  prepare({ rules }) {
    const requests = (rules as Rule[]).map(
      ({ command, options }) =>
        transforms.find(({ name }) => name === command)!.prepare(options).request!,
    );
    return (source, file) => syncLayers(source, file, requests);
  },
};
