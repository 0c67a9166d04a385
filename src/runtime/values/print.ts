// What the layers print: a value, a call's arguments, and what was thrown.
import type { Site } from "../core/site.ts";
import { printError } from "./print-error.ts";
import { printNested } from "./print-object.ts";
import { printPrimitive } from "./print-primitive.ts";
import { isObject, isProxy, lineageOf } from "./reflect.ts";
import { isSecretName } from "./secrets.ts";

/** Never throws. `name` is the parameter or key that holds the value, which may mark a secret. */
export function printValue(value: unknown, site: Site, name = ""): string {
  if (typeof value === "number" && value !== 0) return "" + value;
  const redact = site.redact !== false;
  const secret = redact && isSecretName(name);
  if (!isObject(value)) return printPrimitive(value, secret);
  const pretty = site.pretty === true;
  return printNested(
    value,
    { pretty, redact, room: pretty ? 8000 : 2000, parent: undefined, nested: printNested },
    secret,
  );
}

/** `a = 1, b = 2` */
export function printArguments(args: object, site: Site): string {
  let text = "";
  for (const name of Object.keys(args)) {
    if (name === "this" || (site.hide !== undefined && site.hide.includes(name))) continue;
    const value = printValue((args as Record<string, unknown>)[name], site, name);
    text += (text === "" ? name : ", " + name) + " = " + value;
  }
  return text;
}

/** An error as `RangeError: too big`, without its properties, and anything else as a value. */
export function printThrown(thrown: unknown, site: Site): string {
  try {
    if (isObject(thrown) && !isProxy(thrown)) {
      const { name, base } = lineageOf(Object.getPrototypeOf(thrown));
      if (base === "Error") return printError(thrown, name);
    }
  } catch {
    // It only looked like an error.
  }
  return printValue(thrown, site);
}
