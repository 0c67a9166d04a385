// Turns layers that are in the source back into what a transform would ask for, so that they can go
// on again without the command that wrote them.
import type { Subject } from "../decide/subject.ts";
import type { Refusal } from "../file.ts";
import type { CallLayer, Code, FoundLayer, Layer, Value } from "../layer.ts";
import type { Source } from "../syntax/source.ts";
import { isCode } from "./runtime-call.ts";

/** What the engine works out anew for each function. */
const DERIVED = new Set(["name", "hide", "seal", "shadows"]);
const MESSAGES = new Set(["message", "pre", "post", "onError", "formatEnter", "formatExit"]);

const NOT_ASYNC: Refusal = {
  code: "not-async",
  reason: "the hook must be awaited, and the function is not async",
};

/** Lines after the first count their indentation from the margin. */
function fromMargin(code: string, indent: string): string {
  const lines = code.split(/\r?\n/);
  return lines
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
    .join("\n");
}

/** The last line of a value closes what its first line opened, and so has that line's indentation. */
const valueFromMargin = ({ code }: Code): Code => ({
  code: fromMargin(code, /\n([ \t]*).*$/.exec(code)?.[1] ?? ""),
});

function recoverCall({ call }: FoundLayer, subject: Subject): CallLayer {
  const { kind, args, suffix } = call!;
  const { options: fields, post } = call!.fields("now");
  const renamed = new Map(args);
  const follow = (_: string, before: string, name: string): string =>
    before + (renamed.get(name) ?? name);
  const followed = (key: string, value: Value): Value => {
    if (isCode(value)) return valueFromMargin(value);
    if (key === "under") return (value as string[]).map((it) => it.replace(/^()([^:]+)/, follow));
    if (!MESSAGES.has(key)) return value;
    return String(value).replace(/(?<!\{)(\{(?:args\.)?)([\w$]+)/g, follow);
  };
  const options: CallLayer["options"] = Object.fromEntries(
    fields.filter(([key]) => !DERIVED.has(key)).map(([key, value]) => [key, followed(key, value)]),
  );
  const hide = (fields.find(([key]) => key === "hide")?.[1] ?? []) as readonly string[];
  const passed = args.map(([, given]) => given);
  const messages = [...MESSAGES].map((key) => options[key] as string | undefined).join(" ");
  const named = new Set(messages.match(/(?<=\{(?:args\.)?)[\w$]+/g));
  const controlsBody = Boolean(options.decorator ?? options.wrapper);
  const countsOrTimes = named.has("count") || named.has("elapsed");
  const entryOnly = suffix === "Entry" || (kind === "trace" && subject.takesOnlyLead);
  if (entryOnly) options.mutations = undefined;
  if (subject.hidesErrors && (options.pre ?? options.post) !== undefined)
    options.onError = undefined;
  return {
    kind,
    entryOnly,
    options,
    shown: args.filter(([key]) => !hide.includes(key)).map(([, given]) => given),
    hidden: passed.filter((name) => named.has(name)),
    watchesThis: options.mutations === true,
    errorsOnly:
      kind === "context" && !options.returned
        ? countsOrTimes
          ? "from-start"
          : "at-throw"
        : undefined,
    keepsArgs: controlsBody || Boolean(options.context ?? options.asyncContext),
    controlsBody,
    binds: options.bind as string | undefined,
    post: post && valueFromMargin(post),
  };
}

/** `source` is the text in which the layers were found. */
export function recoverLayers(
  source: Source,
  found: readonly FoundLayer[],
  subject: Subject,
): Layer[] | Refusal {
  const layers = found.map((layer) => {
    const written = layer.written?.("now");
    if (!written) return recoverCall(layer, subject);
    return { ...written, code: fromMargin(written.code, source.indentAt(layer.start)) };
  });
  const { async, generator } = subject.fn.node;
  const awaits = (layer: Layer): boolean =>
    "options" in layer &&
    Boolean(layer.options.asyncContext ?? layer.post?.code.startsWith("async"));
  return layers.some(awaits) && (!async || generator) ? NOT_ASYNC : layers;
}

/** The order in which one `wrap-with` writes its layers. */
const ORDER = ["enter", "exit", "pre", "call", "bind", "prologue"];

/** Puts the layers that one command may have written together, since they are planned as one. */
export function byCommand(layers: readonly FoundLayer[]): FoundLayer[][] {
  const roleOf = (layer: FoundLayer | undefined): string | undefined =>
    layer?.written?.("now").role;
  const groups: FoundLayer[][] = [];
  let last = Infinity;
  layers.forEach((layer, index) => {
    const isExit =
      roleOf(layers[index + 1]) === "pre" &&
      /^wrap\n\nonExit=.*\n$/.test(layer.call?.describe().identity ?? "");
    const rank =
      layer.kind === "wrap" ? ORDER.indexOf(roleOf(layer) ?? (isExit ? "exit" : "call")) : -1;
    if (rank > last) groups.at(-1)!.push(layer);
    else groups.push([layer]);
    last = rank < 0 ? Infinity : rank;
  });
  return groups;
}
