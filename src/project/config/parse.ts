import { UsageError } from "../../engine/index.ts";
import { readOptions, splitList } from "../../library/options.ts";
import type { Transform } from "../../transforms/transform.ts";
import type { Config, ConfigRule } from "./config.ts";
import { Document, type Node, type Property } from "./document.ts";
import {
  camelCase,
  commands,
  configKeys,
  type Key,
  type Keys,
  negated,
  ruleKeys,
  sharedRuleKeys,
} from "./keys.ts";
import { closest, suggestion } from "./suggest.ts";

const RULE = '{ "command": "add-context", "paths": ["src"] }';

/** Checks all that the text alone can show. `name` is the file as messages show it. */
export function parseConfig(text: string, name: string, folder: string): Config {
  const document = new Document(text, name);
  const { root } = document;
  if (root.type !== "object") {
    throw document.error(root, `the config must be an object, as in { "rules": [${RULE}] }`);
  }
  const values = readProperties(document, document.propertiesOf(root), configKeys, (key) =>
    commands.some((command) => Object.hasOwn(ruleKeys(command), key))
      ? 'it belongs in a rule, under "rules"'
      : undefined,
  );
  return { ignore: [], ...values, name, folder };
}

/** `homeOf` says where a key belongs that does not belong here. */
function readProperties(
  document: Document,
  properties: readonly Property[],
  keys: Keys,
  homeOf: (name: string) => string | undefined,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const { name, key, value } of properties) {
    if (!Object.hasOwn(keys, name)) {
      const advice = homeOf(name) ?? suggestion(camelCase(name), Object.keys(keys));
      throw document.error(key, `unknown key ${JSON.stringify(name)}; ${advice}`);
    }
    values[name] = readValue(document, name, keys[name], value);
  }
  return values;
}

function readValue(document: Document, name: string, key: Key, node: Node): unknown {
  const wrong = (at: Node, wanted: string): UsageError =>
    document.error(at, `"${name}" must be ${wanted}, not ${document.describe(at)}`);
  if (key.type === "flag" || key.type === "default-on") {
    if (node.type !== "boolean") throw wrong(node, "true or false");
    return node.value;
  }
  if (key.type === "rules") {
    if (node.type !== "array") throw wrong(node, `a list, as in [${RULE}]`);
    return node.children!.map((rule) => readRule(document, rule));
  }
  if (key.type === "paths" || key.type === "list" || (key.type === "reference" && key.repeats)) {
    const items = itemsOf(node).map((item) => {
      if (item.type !== "string" || item.value === "") throw wrong(item, "text or a list of texts");
      return item.value as string;
    });
    if (key.type !== "list" || items.flatMap(splitList).length > 0) return items;
    throw document.error(node, `"${name}" is empty; fill it, or leave it out`);
  }
  if (node.type !== "string") throw wrong(node, "text in double quotes");
  const text = node.value as string;
  if (!("choices" in key) || !key.choices || key.choices.includes(text)) return text;
  throw document.error(
    node,
    `unknown ${name} ${JSON.stringify(text)}; ${suggestion(text, key.choices)}`,
  );
}

const itemsOf = (node: Node): Node[] => (node.type === "array" ? node.children! : [node]);

function readRule(document: Document, node: Node): ConfigRule {
  if (node.type !== "object") {
    throw document.error(node, `a rule must be like ${RULE}, not ${document.describe(node)}`);
  }
  const properties = document.propertiesOf(node);
  const named = (name: string): Property | undefined => properties.find((it) => it.name === name);
  const command = commandOf(document, node, properties);
  const { paths, ignore, ...given } = readProperties(
    document,
    properties,
    ruleKeys(command),
    (name) => homeOutside(command, name),
  );
  delete given.command;
  const pathNodes = paths ? itemsOf(named("paths")!.value) : [];
  if (pathNodes.length === 0) {
    throw document.error(node, 'the rule names no files; add "paths": ["src"]');
  }
  const twice = properties.find(({ name }) => named(negated(name)));
  if (twice) {
    throw document.error(twice.key, `"${twice.name}" is also "${negated(twice.name)}"; keep one`);
  }
  const options = { reach: "all", ...readOptions(command.options, given) };
  try {
    command.prepare(options);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const { keys, message } = withKeysForFlags(error.message, command);
    throw document.error(keys.map(named).find(Boolean)?.key ?? node, message);
  }
  return {
    command: command.name,
    options,
    paths: pathNodes.map((it) => ({ text: it.value as string, place: document.placeOf(it) })),
    ignore: (ignore as string[] | undefined) ?? [],
    place: document.placeOf(node),
    places: Object.fromEntries(properties.map(({ name, key }) => [name, document.placeOf(key)])),
  };
}

function commandOf(document: Document, rule: Node, properties: readonly Property[]): Transform {
  const names = commands.map(({ name }) => name);
  const property = properties.find(({ name }) => name === "command");
  if (property) {
    const chosen = readValue(document, "command", sharedRuleKeys.command, property.value);
    return commands.find(({ name }) => name === chosen)!;
  }
  const typo = properties.find(({ name }) => closest(name, ["command"]));
  throw typo
    ? document.error(typo.key, `unknown key "${typo.name}"; did you mean "command"?`)
    : document.error(rule, `the rule has no "command"; use one of ${names.join(", ")}`);
}

function homeOutside(command: Transform, name: string): string | undefined {
  if (Object.hasOwn(configKeys, name)) return 'it belongs at the top, beside "rules"';
  const others = commands.filter((other) => Object.hasOwn(ruleKeys(other), name));
  if (others.length === 0) return undefined;
  return `it is an option of ${others.map((it) => it.name).join(" and ")}, not of ${command.name}`;
}

/** `--if needs --post` → `"if" needs "post"`. Lines after the first quote the user's own text. */
function withKeysForFlags(text: string, command: Transform): { keys: string[]; message: string } {
  const keys: string[] = [];
  const message = text.replace(/(?<=^|^[^\n]*\s)--[a-z][a-z-]*/g, (flag) => {
    const key = camelCase(flag);
    if (!Object.hasOwn(ruleKeys(command), key)) return flag;
    keys.push(key);
    return `"${key}"`;
  });
  return { keys, message };
}
