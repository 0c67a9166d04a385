import { isRefusal } from "../engine/index.ts";
import { hookOption } from "./code/hook.ts";
import { builtInNames } from "./code/snippet.ts";
import {
  checkMessage,
  keysToList,
  messageNeeds,
  type PrintOptions,
  printOptions,
  printSettings,
} from "./message.ts";

import {
  checkSelectors,
  reachOf,
  shownArguments,
  type WrapOptions,
  wrapOptions,
} from "./selectors.ts";
import { adding, type Transform } from "./transform.ts";

export interface AddTraceOptions extends WrapOptions, PrintOptions {
  prefixEnter?: string;
  prefixExit?: string;
  formatEnter?: string;
  formatExit?: string;
  pretty?: boolean;
  time?: boolean;
  mutations?: boolean;
  pause?: boolean;
  logger?: string;
}

export const addTrace: Transform<AddTraceOptions> = {
  name: "add-trace",
  summary: "print each call with its arguments and result, as a call tree",
  examples: [
    'fnwrap add-trace "src/**/*.ts"',
    'fnwrap add-trace src --enable "Cart.*" --prefix-enter "[ENTER]" --time',
    "fnwrap add-trace src/cart.ts:42 --dry",
    "fnwrap add-trace --changed",
    "fnwrap add-trace --from-stack crash.txt",
  ],
  options: {
    ...wrapOptions,
    prefixEnter: { type: "text", value: "text", help: 'starts the entry line (default: "[+]")' },
    prefixExit: { type: "text", value: "text", help: 'starts the exit line (default: "[-]")' },
    formatEnter: { type: "text", value: "text", help: 'replaces the arguments, as in "{user.id}"' },
    formatExit: {
      type: "text",
      value: "text",
      help: 'replaces the result, as in "{ret.length} rows"',
    },
    pretty: { type: "flag", help: "print values over several lines" },
    time: { type: "flag", help: "end the exit line with the time taken" },
    mutations: {
      type: "flag",
      help: "end the exit line with what changed in the arguments and this",
    },
    pause: { type: "flag", help: "wait for Enter after each line" },
    logger: {
      type: "reference",
      value: "ref",
      help: "send lines to a logger (./src/log.ts#logger)",
    },
    ...printOptions,
  },
  defaultReach: "all",
  // `run` is the id of a `fnwrap run`. It is not among the options, so no user can pass it.
  prepare({ run, ...options }: AddTraceOptions & { run?: string }) {
    checkSelectors(options);
    const { prefixEnter, prefixExit, formatEnter, formatExit } = options;
    const messages = [
      checkMessage("--format-enter", formatEnter ?? "{args}", "before"),
      checkMessage("--format-exit", formatExit, "after"),
    ];
    const shown = shownArguments(options);
    const keys = keysToList(options, run !== undefined);
    const logger = hookOption("--logger", options.logger, builtInNames(shown));
    const settings = {
      ...{ prefixEnter, prefixExit, formatEnter, formatExit },
      pretty: options.pretty || undefined,
      time: options.time || undefined,
      pause: options.pause || undefined,
      ...printSettings(options),
      run,
    };
    const chosen = Object.fromEntries(
      Object.entries(settings).filter(([, it]) => it !== undefined),
    );
    return adding({
      ...options,
      reach: reachOf(addTrace, options),
      single: run ? "keep" : "replace",
      // Tracing is taken out again, so two lines a function matter more than their length.
      width: Infinity,
      layersFor(subject) {
        const needs = messageNeeds(messages, subject, shown(subject.fn), keys);
        if (isRefusal(needs)) return needs;

        const entryOnly = subject.takesOnlyLead;
        const mutations = (options.mutations && !entryOnly) || undefined;
        const all = Object.assign(
          {},
          chosen,
          { mutations, logger: logger?.value(subject) },
          needs.options,
          // A run leaves no diff, and no edit moves the function while it lasts.
          run && { at: subject.file.pathInProject ?? subject.file.path, line: subject.line },
        );
        const { shown: args, hidden } = needs;
        return [
          { kind: "trace", shown: args, hidden, entryOnly, watchesThis: mutations, options: all },
        ];
      },
    });
  },
};
