import { isRefusal, UsageError } from "../engine/index.ts";
import { condition } from "./code/condition.ts";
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

const LEVELS = ["trace", "debug", "info", "warn", "error"] as const;

export interface AddLogfnOptions extends WrapOptions, PrintOptions {
  pre?: string;
  post?: string;
  onError?: string;
  level?: (typeof LEVELS)[number];
  if?: string;
  logger?: string;
  tests?: boolean;
}

export const addLogfn: Transform<AddLogfnOptions> = {
  name: "add-logfn",
  summary: "log a message before each call, after it, or when it throws",
  examples: [
    "fnwrap add-logfn src --exported",
    'fnwrap add-logfn src/db.ts --post "{fn} found nothing" --if "ret === undefined" --level warn',
    'fnwrap add-logfn src --on-error "{fn}({args}) failed: {err}" --logger "./src/log.ts#logger"',
  ],
  options: {
    pre: {
      type: "text",
      value: "text",
      help: "log this before the body ({fn}, {args}, {user.id}, {count})",
    },
    post: { type: "text", value: "text", help: "log this after a return (also {ret}, {elapsed})" },
    onError: {
      type: "text",
      value: "text",
      help: "log this after a throw or rejection (also {err})",
    },
    level: {
      type: "text",
      value: "level",
      choices: LEVELS,
      help: "the level to log at; info if not given",
    },
    if: {
      type: "reference",
      value: "expression",
      help: "log a return, or a lone --on-error, only when this is true",
    },
    logger: {
      type: "reference",
      value: "ref",
      help: "an object with level methods (./src/log.ts#logger)",
    },
    tests: {
      type: "flag",
      help: "the callbacks of tests and their hooks too, named by their titles",
    },
    ...printOptions,
    ...wrapOptions,
  },
  prepare(options) {
    checkSelectors(options);
    const { pre, post, onError, level } = options;
    const isDefault = (pre ?? post ?? onError) === undefined;
    const onlyPre = pre !== undefined && (post ?? onError) === undefined;
    const onlyError = onError !== undefined && (pre ?? post) === undefined;
    if (options.if !== undefined && post === undefined && !isDefault && !onlyError) {
      throw new UsageError("--if needs --post, or --on-error as the only message");
    }
    const before = checkMessage("--pre", isDefault ? "{args}" : pre, "before");
    const messages = [
      before,
      checkMessage("--post", post, "after"),
      checkMessage("--on-error", onError, "error"),
    ];
    const shown = shownArguments(options);
    const keys = keysToList(options);
    const names = builtInNames(shown);
    const logger = hookOption("--logger", options.logger, names);
    const test =
      options.if === undefined
        ? undefined
        : condition(options.if, onlyError ? "err" : "ret", names);
    return adding({
      ...options,
      layersFor(subject) {
        // Where errors cannot be seen, the other messages are still logged.
        const { hidesErrors } = subject;
        const hasNoExit =
          subject.takesOnlyLead || (hidesErrors && !isDefault && post === undefined);
        const entryOnly = onlyPre || (hasNoExit && (isDefault || pre !== undefined));
        const dropsError = hidesErrors && !onlyError;
        const needs = messageNeeds(
          entryOnly ? [before] : messages.slice(0, dropsError ? 2 : 3),
          subject,
          shown(subject.fn),
          keys,
        );
        if (isRefusal(needs)) return needs;
        const when = entryOnly ? undefined : test?.(subject);
        if (isRefusal(when)) return when;
        const texts = entryOnly
          ? { pre }
          : { pre, post, onError: dropsError ? undefined : onError, when };
        const settings = {
          ...texts,
          level,
          logger: logger?.value(subject),
          ...printSettings(options),
        };
        return [{ ...needs, kind: "logfn", entryOnly, options: { ...settings, ...needs.options } }];
      },
    });
  },
};
