import { commands, configKeys, type Key, type Keys, ruleKeys, sharedRuleKeys } from "./keys.ts";

type Schema = Record<string, unknown>;

const TEXT = { type: "string", minLength: 1 };

/** What the build writes to `schema.json`. */
export function configSchema(): Schema {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "fnwrap.config.json",
    // VS Code reads these two.
    allowComments: true,
    allowTrailingCommas: true,
    ...objectWith(configKeys),
  };
}

function objectWith(keys: Keys): Schema {
  const properties = Object.fromEntries(
    Object.entries(keys).map(([name, key]) => [name, { description: key.help, ...valueOf(key) }]),
  );
  return { type: "object", properties, additionalProperties: false };
}

function valueOf(key: Key): Schema {
  switch (key.type) {
    case "flag":
    case "default-on":
      return { type: "boolean" };
    case "text":
    case "code":
      return key.choices ? { enum: key.choices } : { type: "string" };
    case "reference":
      return key.repeats ? oneOrMore(0) : { type: "string" };
    case "list":
      return oneOrMore(1);
    case "paths":
      return oneOrMore(0);
    case "rules":
      return { type: "array", items: rule() };
  }
}

const oneOrMore = (minItems: number): Schema => ({
  anyOf: [TEXT, { type: "array", items: TEXT, minItems }],
});

function rule(): Schema {
  return {
    ...objectWith(sharedRuleKeys),
    additionalProperties: true,
    required: ["command", "paths"],
    allOf: commands.map((command) => ({
      if: { properties: { command: { const: command.name } }, required: ["command"] },
      then: objectWith(ruleKeys(command)),
    })),
  };
}
