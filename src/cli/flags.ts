import { type Command, Option as Flag, InvalidArgumentError } from "commander";
import { splitList } from "../library/options.ts";
import type { Option, Transform } from "../transforms/transform.ts";

export function examplesHelp(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`;
}

export const ignoreFlag = (): Flag =>
  new Flag("--ignore <glob>", "leave out these files; repeats").argParser(collect);
export const jsonFlag = (): Flag => new Flag("--json", "print the result as one JSON object");
export const verboseFlag = (): Flag =>
  new Flag("--verbose", "list each function and file that was skipped");

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Declares a transform's options, and returns a function that reads those that the user gave. */
export function addFlags(command: Command, transform: Transform): () => Record<string, unknown> {
  const flags = Object.entries(transform.options).map(([key, option]) => {
    const flag = toFlag(key, option);
    command.addOption(flag);
    return { key, attribute: flag.attributeName() };
  });
  return () => {
    const given = flags.filter(
      ({ attribute }) => command.getOptionValueSource(attribute) === "cli",
    );
    return Object.fromEntries(
      given.map(({ key, attribute }) => [key, command.getOptionValue(attribute)]),
    );
  };
}

export function toFlag(key: string, option: Option): Flag {
  const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (option.type === "flag") return new Flag(`--${name}`, option.help);
  if (option.type === "default-on") return new Flag(`--no-${name}`, option.help);

  const flag = new Flag(`--${name} <${option.value.replace(/^<|>$/g, "")}>`, option.help);
  if (option.type === "reference") return option.repeats ? flag.argParser(collect) : flag;
  if (option.choices) flag.choices(option.choices);
  if (option.type !== "list") return flag;
  return flag.argParser((text, earlier: string[] = []) => [
    ...earlier,
    ...readList(text, option.choices),
  ]);
}

function readList(text: string, choices?: readonly string[]): string[] {
  const items = splitList(text);
  if (items.length === 0) throw new InvalidArgumentError("The list is empty.");
  if (choices && !items.every((item) => choices.includes(item))) {
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
  }
  return items;
}
