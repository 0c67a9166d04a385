import { fileURLToPath } from "node:url";

export type Callee = (...args: never[]) => unknown;

/** Where a record comes from. In place of a call's keys, it overrides the place of that call. */
export class Origin {
  constructor(
    readonly file?: string,
    readonly line?: number,
  ) {}
}

export const NOWHERE = new Origin();

const FRAMES_TO_SEARCH = 8;
const known = new Map<string, Origin>();
const asCallSites = (_: Error, sites: NodeJS.CallSite[]): NodeJS.CallSite[] => sites;

/** The place that called `callee`, or the place `skip` frames further out. */
export function locate(callee: Callee, skip = 0): Origin {
  try {
    let sites = capture(callee, skip + 1, asCallSites) as NodeJS.CallSite[];
    let index = skip;
    // `emitter.on("error", log.error)` is called by Node, and `names.forEach(log.info)` by V8.
    if (!isUsers(sites[index])) {
      sites = capture(callee, skip + FRAMES_TO_SEARCH, asCallSites) as NodeJS.CallSite[];
      index = sites.findIndex((site, at) => at > skip && isUsers(site));
      if (index < 0) return NOWHERE;
    }
    const site = sites[index];
    const key = `${site.getFileName()}:${site.getLineNumber()}:${site.getColumnNumber()}`;
    let origin = known.get(key);
    if (!origin) {
      // Node, tsx and test runners each apply source maps as a stack becomes text, which is slow.
      const text = capture(callee, index + 1, Error.prepareStackTrace);
      origin = parseFrame(String(text).trimEnd().split("\n").at(-1)!) ?? parseFrame(`at ${key}`);
      if (known.size >= 10_000) known.clear();
      known.set(key, (origin ??= NOWHERE));
    }
    return origin;
  } catch {
    // `Error` is frozen, or the program's own `prepareStackTrace` threw.
    return NOWHERE;
  }
}

/** Where an error was made. */
export function originOfError({ stack, message }: Error): Origin {
  if (typeof stack !== "string") return NOWHERE;
  // A message may hold lines that look like frames, such as the stack of a child process.
  const origins = stack.replace(String(message), "").split("\n").map(parseFrame);
  const isOutside = (file: string): boolean => !file.startsWith("node:") && file !== ownFile();
  return origins.find((origin) => origin && isOutside(origin.file!)) ?? NOWHERE;
}

function ownFile(): string | undefined {
  const { file } = locate(ownFile);
  // In an application's bundle, this module's file is also the user's.
  return file && /[\\/]log[\\/]index\.cjs$/.test(file) ? file : undefined;
}

function isUsers(site: NodeJS.CallSite | undefined): boolean {
  const file = site?.getFileName();
  return !!file && !file.startsWith("node:");
}

function capture(callee: Callee, limit: number, prepare: typeof Error.prepareStackTrace): unknown {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const holder: { stack?: unknown } = {};
  try {
    Error.stackTraceLimit = limit;
    Error.prepareStackTrace = prepare;
    Error.captureStackTrace(holder, callee);
    return holder.stack;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    Error.prepareStackTrace = prepareStackTrace;
  }
}

// at load (/app (copy)/a.ts:3:9)
// at async file:///app/a.js:3:9
function parseFrame(frame: string): Origin | undefined {
  const match =
    /^\s*at .*? \((.+):(\d+):\d+\)$/.exec(frame) ?? /^\s*at (?:async )?(.+):(\d+):\d+$/.exec(frame);
  if (!match) return undefined;
  const [, file, line] = match;
  return originAt(file, Number(line));
}

export function originAt(file: string, line: number): Origin {
  return new Origin(file.startsWith("file:///") ? fileURLToPath(file) : file, line);
}
