import type { OxcError, ParserOptions } from "oxc-parser";
import { FileError } from "../errors.ts";
import { type FileContext, isComponent, isTypeScript, type Rewrite } from "../file.ts";
import { readOutgrown } from "../forms/outgrown.ts";
import { pathTo } from "./ast.ts";
import { parseComponent, type ParsedComponent } from "./component/scripts.ts";
import { isStackOverflow, type Parsed, parseWithOxc } from "./oxc/index.ts";
import { Source } from "./source.ts";

export const MAX_DEPTH = 1500;

export const tooDeep = (path: string): FileError =>
  new FileError(path, `nested too deeply (the limit is ${MAX_DEPTH} levels)`);

/** Runs what builds or walks a tree, which takes stack in step with its depth. */
export function withinDepth<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(path) : error;
  }
}

function language(path: string): ParserOptions["lang"] {
  if (!isTypeScript(path)) return "jsx";
  return /x$/i.test(path) ? "tsx" : "ts";
}

/** Top-level `await` needs a module; a top-level `return`, `with` or an octal needs CommonJS. */
function sourceTypes({ path, packageType }: FileContext): ParserOptions["sourceType"][] {
  if (/\.m[jt]s$/i.test(path)) return ["module"];
  if (/\.cjs$/i.test(path)) return ["commonjs", "module"];
  return packageType === "module" || isTypeScript(path)
    ? ["module", "commonjs"]
    : ["unambiguous", "commonjs", "module"];
}

const faultsOf = (parsed: Parsed): OxcError[] =>
  parsed.errors.filter((error) => (error.severity as string) === "Error");

/** Reads the text in the first way that works, or else in the likeliest way. */
function read(text: string, file: FileContext, showSemanticErrors: boolean): Parsed {
  const { path } = file;
  const ways = isComponent(path)
    ? [(code: string) => parseComponent(code, path, showSemanticErrors)]
    : sourceTypes(file).map(
        (sourceType) => (code: string) =>
          parseWithOxc(code, { lang: language(path), sourceType, showSemanticErrors }),
      );
  let first: Parsed | undefined;
  for (const way of ways) {
    const parsed = withinDepth(path, () => way(text));
    if (faultsOf(parsed).length === 0) return parsed;
    first ??= parsed;
  }
  if (!text.includes("fnwrap")) return first!;
  const readings = ways.flatMap((way) => {
    const withFaults = (code: string): Parsed => {
      const parsed: ParsedComponent = way(code);
      const { program, comments, scripts } = parsed;
      return { program, comments, scripts, errors: faultsOf(parsed) } as ParsedComponent;
    };
    const toSource = (parsed: Parsed): Source => new Source(text, file, parsed);
    return withinDepth(path, () => readOutgrown(text, withFaults, toSource)) ?? [];
  });
  return readings.find(({ errors }) => errors.length === 0) ?? readings.at(0) ?? first!;
}

export function parse(text: string, file: FileContext): Source {
  const parsed = read(text, file, false);
  const source = withinDepth(file.path, () => new Source(text, file, parsed));
  const [fault] = faultsOf(parsed);
  if (!fault) return source;
  const position = fault.labels[0]?.start ?? 0;
  const conflict = /^(<{7}|={7}|>{7})/.test(text.slice(position, position + 7));
  throw source.error(conflict ? "unresolved merge conflict" : fault.message, position);
}

const DECLARES_TYPE = /^TS(?:TypeParameter|InterfaceDeclaration|TypeAliasDeclaration)$/;

/**
 * Parses text that we made from `old`, or its outline. A name declared twice counts too, unless `old`
 * had that.
 */
export function parseResult(text: string, old: Source, outline = text): Source {
  const parsed = read(outline, old.file, true);
  const faults = faultsOf(parsed);
  if (faults.length === 0) return new Source(text, old.file, parsed);
  if (outline !== text) return parseResult(text, old);
  const known = new Set(faultsOf(read(old.text, old.file, true)).map((fault) => fault.message));
  const { program } = parsed;
  // `function f<Row>() { interface Row {} }` runs, and a wrapper between the two only hid the clash.
  const isOfTypes = ({ labels }: OxcError): boolean =>
    labels.some(({ start }) => DECLARES_TYPE.test(pathTo(program, start).at(-2)?.type ?? ""));
  const fresh = faults.find((fault) => !known.has(fault.message) && !isOfTypes(fault));
  if (!fresh) return parse(text, old.file);
  throw new FileError(
    old.file.path,
    `left as it is: the result would not parse (${fresh.message})`,
  );
}

export const withoutBom = (text: string): string => text.replace(/^\uFEFF/, "");

/** Runs a rewrite on the text after a byte order mark, which then stays first. */
export function keepingBom(
  text: string,
  file: FileContext,
  rewrite: (source: Source) => Rewrite,
): Rewrite {
  if (!text.startsWith("\uFEFF")) return rewrite(parse(text, file));
  const offset = file.offset && file.offset - 1;
  const result = rewrite(parse(text.slice(1), { ...file, offset }));
  return { ...result, code: `\uFEFF${result.code}` };
}
