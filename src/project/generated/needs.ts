// What wrappers ask of a runtime: `fnwrap.trace({ name: "f", time: true }` needs `trace` and `time`.
const RUNTIME_NAME = /\b(?:as|const|var|import) (\w+)[^;\n"']*["'][^"'\n]*fnwrap\.runtime/;
const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`/;
const SITE_START = /(?:<[^]*?>(?=\())?\(\s*(\{)?/y;

/** The functions that a text calls, each with the position after its name. */
export function runtimeCallsIn(text: string): { name: string; end: number }[] {
  const runtime = RUNTIME_NAME.exec(text)?.[1] ?? "fnwrap";
  const calls = text.matchAll(new RegExp(`\\b${runtime}\\s*\\.(\\w+)\\s*(?=[(<])`, "g"));
  return [...calls].map((call) => ({ name: call[1], end: call.index + call[0].length }));
}

/** The functions and site options that a text uses. */
export function needsOf(text: string): string[] {
  return runtimeCallsIn(text).flatMap(({ name, end }) => [name, ...siteKeys(text, end)]);
}

function siteKeys(text: string, callee: number): string[] {
  SITE_START.lastIndex = callee;
  if (!SITE_START.exec(text)?.[1]) return [];
  const tokens = new RegExp(`${STRING.source}|\\w+|\\S`, "g");
  tokens.lastIndex = SITE_START.lastIndex;
  const keys: string[] = [];
  for (
    let depth = 1, last = ",", token;
    depth > 0 && (token = tokens.exec(text)?.[0]);
    last = token
  ) {
    if (depth === 1 && last === ",") keys.push(token.replace(/["']/g, ""));
    depth += Number("([{".includes(token)) - Number(")]}".includes(token));
  }
  return keys;
}

/** The functions and site options that the template has and an older runtime's text does not. */
export function missingFrom(text: string, template: string): Set<string> {
  const exported = new Set(exportsOf(text));
  const options = new Set(optionsOf(text));
  return new Set([
    ...exportsOf(template).filter((name) => !exported.has(name)),
    ...optionsOf(template).filter((name) => !options.has(name)),
  ]);
}

function exportsOf(text: string): string[] {
  const listed = /(?:\bmodule\.exports =|\bvar fnwrap:)\s*\{([^}]*)/.exec(text)?.[1] ?? "";
  const declared = [...text.matchAll(/\bexport function (\w+)/g)].map(([, name]) => name);
  return [...declared, ...(listed.match(/\w+/g) ?? [])];
}

/** Every runtime declares its sites' types, in JavaScript as comments. */
const optionsOf = (text: string): string[] => text.match(/\b\w+(?=\?:)/g) ?? [];
