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
import { checkSelectors, shownArguments, type WrapOptions, wrapOptions } from "./selectors.ts";
import { adding, type Transform } from "./transform.ts";

export interface AddContextOptions extends WrapOptions, PrintOptions {
  message?: string;
  as?: string;
  returned?: boolean;
}

export const addContext: Transform<AddContextOptions> = {
  name: "add-context",
  summary: "add to each error what the functions it passed through were doing",
  examples: [
    "fnwrap add-context src",
    'fnwrap add-context src/mail.ts --message "could not find message {id}"',
    'fnwrap add-context src --exported --as "./src/errors.ts#AppError"',
  ],
  options: {
    message: { type: "text", value: "text", help: 'what to add (default: "in {fn}({args})")' },
    as: {
      type: "reference",
      value: "ref",
      help: "throw this class of error, with the first as its cause",
    },
    returned: {
      type: "flag",
      help: "also explain a returned error, or one under `error` in a result",
    },
    ...printOptions,
    ...wrapOptions,
  },
  prepare(options) {
    checkSelectors(options);
    const messages = [checkMessage("--message", options.message ?? "{args}", "error")];
    const countsOrTimes = messages[0].builtIns.some((name) => /^(?:count|elapsed)$/.test(name));
    const returned = options.returned || undefined;
    const errorsOnly = returned ? undefined : countsOrTimes ? "from-start" : "at-throw";
    const shown = shownArguments(options);
    const keys = keysToList(options);
    const as = hookOption("--as", options.as, builtInNames(shown));
    return adding({
      ...options,
      layersFor(subject) {
        const needs = messageNeeds(messages, subject, shown(subject.fn), keys);
        if (isRefusal(needs)) return needs;
        const settings = {
          message: options.message,
          as: as?.value(subject),
          returned,
          ...printSettings(options),
        };
        return [
          { ...needs, kind: "context", errorsOnly, options: { ...settings, ...needs.options } },
        ];
      },
    });
  },
};
