import {
  type CallLayer,
  type Code,
  type CodeLayer,
  type Layer,
  type Refusal,
  type Subject,
  UsageError,
} from "../engine/index.ts";
import { hookOption } from "./code/hook.ts";
import { builtInNames, type Names, NOT_ASYNC, Snippet, type UserCode } from "./code/snippet.ts";
import { parseReference } from "./reference.ts";
import { checkSelectors, shownArguments, type WrapOptions, wrapOptions } from "./selectors.ts";
import { adding, type Transform } from "./transform.ts";

export interface WrapWithOptions extends WrapOptions {
  pre?: UserCode;
  post?: UserCode;
  prologue?: UserCode;
  onEnter?: string;
  onExit?: string;
  decorator?: string;
  wrapper?: string;
  bind?: string;
  context?: string;
  asyncContext?: string;
  import?: readonly string[];
}

export const wrapWith: Transform<WrapWithOptions> = {
  name: "wrap-with",
  summary: "run each function inside your own code, decorator, wrapper or context",
  examples: [
    'fnwrap wrap-with src/api.ts --decorator "./src/hooks.ts#retry(3)"',
    "fnwrap wrap-with src --pre 'const t = Date.now();' --post 'console.log($fn, Date.now() - t);'",
    'fnwrap wrap-with src/orders.ts --exported --async-context "./src/db.ts#Transaction"',
  ],
  options: {
    pre: { type: "code", value: "code", help: "statements before the body ($fn, $args)" },
    post: { type: "code", value: "code", help: "statements after a normal return (also $ret)" },
    prologue: {
      type: "code",
      value: "code",
      help: "statements at the top of the body, in its scope",
    },
    onEnter: { type: "reference", value: "ref", help: "call this first" },
    onExit: { type: "reference", value: "ref", help: "call this last, after a throw too" },
    decorator: {
      type: "reference",
      value: "ref",
      help: "a function of (body, call) that gives the result",
    },
    wrapper: {
      type: "reference",
      value: "ref",
      help: "an object with before(call) and after(result, state)",
    },
    bind: {
      type: "text",
      value: "name",
      help: "let the body see the wrapper's state by this name",
    },
    context: {
      type: "reference",
      value: "ref",
      help: "a class with before, after and onError, new for each call",
    },
    asyncContext: {
      type: "reference",
      value: "ref",
      help: "as --context with each hook awaited, for async functions",
    },
    import: {
      type: "reference",
      repeats: true,
      value: "ref",
      help: "an import that your code needs; repeats",
    },
    ...wrapOptions,
    enableArgs: { ...wrapOptions.enableArgs, help: "only these arguments in $args and call.args" },
    disableArgs: { ...wrapOptions.disableArgs, help: "all but these in $args and call.args" },
  },
  prepare(options) {
    checkSelectors(options);
    const layersFor = planner(options);
    return adding({ ...options, layersFor });
  },
};

function planner(options: WrapWithOptions): (subject: Subject) => Layer[] | Refusal {
  const shown = shownArguments(options);
  const names: Names = new Map([...builtInNames(shown), ...importedNames(options.import ?? [])]);
  const [pre, post, prologue] = (["pre", "post", "prologue"] as const).map((key) =>
    options[key] === undefined ? undefined : new Snippet(`--${key}`, options[key], "statements"),
  );
  const onEnter = hookOption("--on-enter", options.onEnter, names);
  const onExit = hookOption("--on-exit", options.onExit, names);
  const hooks = {
    context: hookOption("--context", options.context, names),
    asyncContext: hookOption("--async-context", options.asyncContext, names),
    wrapper: hookOption("--wrapper", options.wrapper, names),
    decorator: hookOption("--decorator", options.decorator, names),
  };
  const hasHooks = Object.values(hooks).some(Boolean);
  if (!hasHooks && !(pre ?? post ?? prologue ?? onEnter ?? onExit)) {
    throw new UsageError(
      "say what to wrap with: --pre, --post, --decorator, --wrapper, --context or another",
    );
  }
  checkCode({ pre, post, prologue }, options);
  const { bind } = options;

  return (subject) => {
    const { fn, file, style, inline } = subject;
    const canAwait = fn.node.async && !fn.node.generator;
    const refusal = [pre, post, prologue].map((it) => it?.refusal(subject)).find(Boolean);
    if (refusal) return refusal;
    if ((hooks.asyncContext || post?.awaits) && !canAwait) return NOT_ASYNC;

    const end = inline ? ";" : style.semicolon;
    const statement = (role: CodeLayer["role"], code: string): Layer => ({
      role,
      code: code + end,
      declares: [],
    });
    const lead = (role: CodeLayer["role"], snippet: Snippet): Layer => ({
      role,
      code: snippet.print(subject, names),
      declares: snippet.declares,
    });
    const exit = { onExit: onExit && { code: `() => ${onExit.call(subject)}` } };
    // What --on-enter began must be ended even if --pre throws or returns.
    const exitApart: CallLayer | undefined = pre &&
      onExit && { kind: "wrap", options: exit, shown: [] };
    const around: CallLayer = {
      kind: "wrap",
      options: {
        file: hasHooks ? (file.pathInPackage ?? file.path) : undefined,
        ...Object.fromEntries(
          Object.entries(hooks).map(([key, hook]) => [key, hook?.value(subject)]),
        ),
        bind,
        ...(exitApart ? {} : exit),
      },
      shown: hasHooks ? shown(fn) : [],
      keepsArgs: hasHooks,
      controlsBody: Boolean(hooks.decorator ?? hooks.wrapper),
      binds: bind,
      post: post && afterReturn(post, subject, names),
    };
    return [
      onEnter && statement("enter", onEnter.call(subject)),
      exitApart,
      pre && lead("pre", pre),
      (hasHooks || post || (onExit && !exitApart)) && around,
      // Until the body uses the state, compilers and linters would call it unused.
      bind && statement("bind", `void ${bind}`),
      prologue && lead("prologue", prologue),
    ].filter((layer): layer is Layer => Boolean(layer));
  };
}

function afterReturn(post: Snippet, subject: Subject, names: Names): Code {
  const arrow = `${post.awaits ? "async " : ""}(${post.freeNames.has("$ret") ? "$ret" : ""}) =>`;
  const body = post.print(subject, names);
  if (subject.inline) return { code: `${arrow} { ${body} }` };
  return { code: `${arrow} {\n${body.replace(/^/gm, subject.style.unit)}\n}` };
}

/** The code is written with the exports' own names. A file may have to import them under others. */
function importedNames(references: readonly string[]): Names {
  return new Map(
    references.map((text) => {
      const reference = parseReference(text);
      if (!reference?.module || reference.call || /^default$|\./.test(reference.name)) {
        throw new UsageError(
          `--import: write ./module.ts#name or package#name, not ${JSON.stringify(text)}`,
        );
      }
      return [reference.name, (subject: Subject) => subject.refer(reference)];
    }),
  );
}

function checkCode(
  code: Record<string, Snippet | undefined>,
  { bind, wrapper }: WrapWithOptions,
): void {
  for (const key of ["pre", "prologue"]) {
    if (code[key]?.freeNames.has("$ret"))
      throw new UsageError(`--${key}: $ret has a value only in --post`);
  }
  if (code.post?.returns) {
    throw new UsageError(
      "--post cannot return. To replace the result, use --wrapper or --decorator",
    );
  }
  if (bind === undefined) return;
  if (wrapper === undefined) throw new UsageError("--bind needs --wrapper");
  const isName =
    /^[\w$]+$/.test(bind) && new Snippet("--bind", bind, "expression").freeNames.has(bind);
  if (!isName) throw new UsageError(`--bind: ${JSON.stringify(bind)} is not a variable name`);
}
