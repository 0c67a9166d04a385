// The keys of fnwrap.config.json. The checks and the schema are both made from these.
import { transforms } from "../../transforms/index.ts";
import type { Option, Transform } from "../../transforms/transform.ts";
import { projectOptions, removesWrappers } from "../task.ts";

/** `paths` is one path or glob, or a list. Unlike in a list of names, a comma does not part them. */
export type Key = Option | { type: "paths" | "rules"; help: string };
export type Keys = Readonly<Record<string, Key>>;

export const commands = transforms.filter(({ name }) => !removesWrappers(name));

export const configKeys: Keys = {
  $schema: { type: "text", value: "path", help: "where an editor finds this schema" },
  ignore: { type: "paths", help: "files that no rule and no command wraps" },
  rules: { type: "rules", help: "what is wrapped; a later rule is further out" },
  ...projectOptions,
};

export const sharedRuleKeys: Keys = {
  command: {
    type: "text",
    value: "command",
    choices: commands.map(({ name }) => name),
    help: "what to wrap with",
  },
  paths: { type: "paths", help: "files, folders or globs, from the config's folder" },
  ignore: { type: "paths", help: "files that this rule leaves out" },
};

/** `redact: false` may also be written as its flag is, `noRedact: true`. */
export function ruleKeys({ options }: Transform): Keys {
  const keys: Record<string, Key> = { ...sharedRuleKeys, ...options };
  for (const [key, { type, help }] of Object.entries(options)) {
    if (type !== "default-on") continue;
    keys[negated(key)] = { type: "flag", help };
    keys[key] = { type, help: `if false: ${help}` };
  }
  keys.reach = { ...options.reach, help: "all, the default, or basic: no handlers or components" };
  return keys;
}

export const negated = (key: string): string => `no${key[0].toUpperCase()}${key.slice(1)}`;

export const camelCase = (flag: string): string =>
  flag.replace(/^-+/, "").replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase());
