// What the layers print: a value, a call's arguments, its result, and what was thrown.
import type { Frame } from "../core/shared.ts";
import type { Site } from "../core/site.ts";
import { sharedState } from "../core/state.ts";
import { printError } from "./print-error.ts";
import { printNested } from "./print-object.ts";
import type { Printer } from "./printer.ts";
import { isObject, isProxy, lineageOf } from "./reflect.ts";
import { addSecrets } from "./secret-flow.ts";
import { secrecyAfter, secrecyOfParameter, secrecyOfResult } from "./secret-names.ts";
import type { Secrecy } from "./secrets.ts";

/** What a line may say about a call. */
export interface Facts {
  site: Site;
  args: object;
  count: number;
  /** In milliseconds. */
  elapsed: number;
  ret: unknown;
  err: unknown;
  /** Holds the strings that are hidden in this call. */
  frame: Frame;
  /** Whether those of its arguments are among them. */
  noted: boolean;
}

export function newPrinter(site: Site, known?: readonly string[]): Printer {
  return {
    pretty: site.pretty === true,
    redact: site.redact !== false,
    room: 0,
    parent: undefined,
    nested: printNested,
    known,
    found: undefined,
  };
}

/** Prints again if that turns up a secret, which may stand earlier in the line under another name. */
export function printAbout<F extends Facts>(
  facts: F,
  print: (facts: F, printer: Printer) => string,
): string {
  const { site, frame } = facts;
  if (!facts.noted && print !== printArguments) printAbout(facts, printArguments);
  facts.noted = true;
  const printer = newPrinter(site, frame.secrets);
  const text = print(facts, printer);
  if (printer.found === undefined) return text;
  addSecrets(frame, printer.found);
  return print(facts, newPrinter(site, frame.secrets));
}

/** Never throws. */
export function printValue(value: unknown, printer: Printer, secret: Secrecy): string {
  printer.room = printer.pretty ? 8000 : (sharedState().valueRoom ?? 2000);
  return printNested(value, printer, secret);
}

/** `a = 1, b = 2` */
export function printArguments({ args, site }: Facts, printer: Printer): string {
  let text = "";
  let before: unknown;
  for (const name of Object.keys(args)) {
    if (name === "this") continue;
    const value = (args as Record<string, unknown>)[name];
    const isHidden = site.hide !== undefined && site.hide.includes(name);
    const secret = secrecyAfter(before, printer, secrecyOfParameter(name, site, printer));
    const shown = isHidden && secret === 0 ? "" : printValue(value, printer, secret);
    if (!isHidden) text += (text === "" ? name : ", " + name) + " = " + shown;
    before = value;
  }
  return text;
}

export function printResult({ ret, site, args }: Facts, printer: Printer): string {
  const mayHoldText = typeof ret === "string" || (typeof ret === "object" && ret !== null);
  return printValue(ret, printer, mayHoldText ? secrecyOfResult(site.name, args, printer) : 0);
}

/** An error as `RangeError: too big`, without its properties, and anything else as a value. */
export function printThrown({ err }: Pick<Facts, "err">, printer: Printer): string {
  try {
    if (isObject(err) && !isProxy(err)) {
      const { name, base } = lineageOf(Object.getPrototypeOf(err));
      if (base === "Error") return printError(err, name, printer, 0);
    }
  } catch {
    // It only looked like an error.
  }
  return printValue(err, printer, 0);
}
