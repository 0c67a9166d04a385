/* eslint-disable no-var -- see index.ts */
// What a name says about the value under it, with the names that `FNWRAP_REDACT` adds and exempts.
import { environmentVariable } from "../core/host.ts";
import type { Settings } from "../core/settings.ts";
import type { Site } from "../core/site.ts";
import { sharedState } from "../core/state.ts";
import type { Printer } from "./printer.ts";
import { ownValue } from "./reflect.ts";
import { type Secrecy, secrecyOfWords, wordsOf } from "./secrets.ts";

interface Verdicts {
  settings: Settings;
  names: Map<string, Secrecy>;
  /** By a function's name: its result's secrecy, and whether it looks a value up by name. */
  results: Map<string, { secrecy: Secrecy; looksUp: boolean }>;
}

var verdicts: Verdicts | undefined;

function currentVerdicts(): Verdicts {
  const { settings } = sharedState();
  // Keys can be data, so the cache must not grow without end.
  if (verdicts?.settings === settings && verdicts.names.size <= 5000) return verdicts;
  return (verdicts = { settings, names: new Map(), results: new Map() });
}

function secrecyOfName(name: string): Secrecy {
  const { names } = currentVerdicts();
  let verdict = names.get(name);
  if (verdict === undefined) names.set(name, (verdict = judgeName(name)));
  return verdict;
}

function judgeName(name: string): Secrecy {
  // An older copy of the runtime may have read the environment, without this variable.
  const list = sharedState().settings.redact ?? environmentVariable("FNWRAP_REDACT") ?? "";
  const words = wordsOf(name);
  let verdict = secrecyOfWords(words, !/[a-z]/.test(name));
  let isAdded = false;
  for (const entry of list.split(",")) {
    const listed = wordsOf(entry);
    if (listed === " " || !words.includes(listed)) continue;
    if (entry.trim()[0] !== "-") isAdded = true;
    else if (listed === words) return 0;
    // `-token` frees `nextToken`, but not `accessToken`.
    else if (verdict === 1) verdict = secrecyOfWords(words.replace(listed, " "), false);
  }
  return isAdded ? 3 : verdict;
}

/** Of the value under a key, inside something that has `outer`. */
export function secrecyUnder(key: unknown, printer: Printer, outer: Secrecy): Secrecy {
  if (!printer.redact) return 0;
  const name = typeof key === "symbol" ? key.description : key;
  const isName = typeof name === "string" && name.length <= 200;
  const own = !isName ? 0 : outer === 0 ? secrecyOfName(name) : secrecyOfText(name);
  return own >= outer ? own : outer === 3 ? 2 : outer;
}

/** Of the value that follows `before`, as in `["Cookie", "…"]` and `setHeader("Cookie", "…")`. */
export function secrecyAfter(before: unknown, printer: Printer, outer: Secrecy): Secrecy {
  if (typeof before !== "string" || !printer.redact || before.length > 64) return outer;
  const own = secrecyOfText(before);
  return own > outer && /^[\w.:[\]-]+$/.test(before) ? own : outer;
}

/** For a name that is part of a value. The cache must not keep it, since it may be a secret itself. */
export function secrecyOfText(text: string): Secrecy {
  const mayBe = /pass|pwd|secret|token|key|auth|cookie|cred|bearer|jwt|sess|otp|cv/i.test(text);
  return mayBe || sharedState().settings.redact !== undefined ? judgeName(text) : 0;
}

/** Of the `value` in `{ name: "password", value }`. */
export function secrecyOfPair(pair: object, printer: Printer, outer: Secrecy): Secrecy {
  for (const key of ["name", "key", "header", "field", "Name", "Key"]) {
    outer = secrecyAfter(ownValue(pair, key), printer, outer);
  }
  return outer;
}

/** `under` has `"plain:password"` for `function f({ password: plain })`. */
export function secrecyOfParameter(name: string, site: Site, printer: Printer): Secrecy {
  let secrecy = secrecyUnder(name, printer, 0);
  if (site.under === undefined && !site.name.includes("set")) return secrecy;
  const keys = (site.under ?? []).filter((entry) => entry.startsWith(name + ":"));
  // setPassword(next)
  const set = /^(value|val|v|x|s|str|text|raw|plain|next|new.*)$/.test(name);
  for (const key of keys.concat((set && /(?:^|\W)set([A-Z_]\w*)$/.exec(site.name)?.[1]) || [])) {
    const under = secrecyUnder(key.slice(key.indexOf(":") + 1), printer, 0);
    if (under > secrecy) secrecy = under;
  }
  return secrecy;
}

/** `getToken()` and `getItem("token")` give a secret. `findUserByToken()` and `verifyToken()` do not. */
export function secrecyOfResult(name: string, args: object, printer: Printer): Secrecy {
  const { results } = currentVerdicts();
  let verdict = results.get(name);
  if (verdict === undefined) {
    const own = /[\w$]*$/.exec(name)![0];
    const noun = own.replace(
      /(By|With|From|For)[A-Z].*|^(verify|validate|check|require|use)[A-Z].*/,
      "",
    );
    const looksUp = /get|read|env|header|param|lookup/i.test(own);
    results.set(name, (verdict = { secrecy: name.includes(" ") ? 0 : judgeName(noun), looksUp }));
  }
  let secrecy = printer.redact ? verdict.secrecy : 0;
  if (verdict.looksUp)
    for (const it of Object.values(args)) secrecy = secrecyAfter(it, printer, secrecy);
  return secrecy;
}

/** `{ type: "name", value: "total", start: 0 }`, but not `{ type: "bearer", value: "…" }`. */
export function isLexerToken(keys: PropertyKey[], object: object): boolean {
  const all = " " + keys.map(String).join(" ") + " ";
  if (/expir|scope|user|issue|client/i.test(all)) return false;
  if (/ (start\w*|pos\w*|line|loc|offset|range|col\w*|span|lexeme) /.test(all)) return true;
  const type = ownValue(object, "type") ?? ownValue(object, "kind");
  if (typeof type !== "string") return typeof type === "number";
  return !/bearer|basic|access|refresh|api|jwt|auth|session|personal|reset|csrf|^(id|pat)$/i.test(
    type,
  );
}
