// The objects that print as a summary, because their properties are machinery.
/** What a row may ask about its object. A path is as in `readPath`. */
export interface Subject {
  /** The class nearest to `Object` that it descends from. */
  base: string;
  at(path: string): unknown;
  /** A string or number without quotes, and "" for anything else. */
  text(path: string): string;
  /** Prints a value, as a secret if one of `names` is a secret's. */
  print(value: unknown, names?: unknown[]): string;
  /** `Name(part part)` without the empty parts. `fallback` names an object that has no class. */
  title(parts: unknown[], fallback?: string): string;
  /** ` { count: 1 }`: the public properties, or "". */
  own(): string;
  /** `Name { key: "value" }` */
  entries(): string | undefined;
  /** Lets the secrets in a part that is not shown be hidden where they turn up later. */
  noteSecrets(path: string): void;
}

/**
 * The keys that mark the kind, and its summary, or `undefined` to try the rows below. Class names
 * would not do: bundlers change them, and a program may have a `Request` of its own.
 */
export type SummaryRow = [marks: string, summarize: (it: Subject) => string | undefined];

export function summaryRows(): SummaryRow[] {
  return [
    ["$$typeof props", summarizeElement],
    ["__v_isVNode props", summarizeElement],
    ["nodeType cloneNode", summarizeNode],
    ["stopPropagation isTrusted", summarizeEvent],
    ["requestAnimationFrame document", (it) => it.title([])],

    // Node and Express, Fastify, Koa, Hono, and the web's own.
    ["httpVersionMajor rawHeaders", (it) => summarizeRequest(it, "") ?? summarizeStatus(it, "")],
    ["writeHead statusCode", (it) => summarizeStatus(it, "")],
    ["_implicitHeader path", (it) => it.title([it.text("method"), it.text("path|kPath")])],
    ["raw routeOptions hijack", (it) => summarizeStatus(it, "raw.")],
    ["raw routeOptions", (it) => summarizeRequest(it, "raw.")],
    ["req originalUrl onerror cookies", (it) => summarizeRequest(it, "req.", "Context")],
    ["req originalUrl ctx", (it) => summarizeRequest(it, "req.")],
    ["res lastModified ctx", (it) => summarizeStatus(it, "res.")],
    ["raw routeIndex", (it) => summarizeRequest(it, "raw.")],
    [
      "newResponse finalized",
      (it) => summarizeRequest(it, it.at("env.incoming") ? "env.incoming." : "req.raw."),
    ],
    ["bodyUsed method", (it) => summarizeRequest(it, "")],
    ["bodyUsed status", (it) => summarizeStatus(it, "")],

    ["append entries has", (it) => it.entries()],
    [
      "arrayBuffer slice size",
      (it) => it.title([it.text("name"), it.text("type"), it.text("size") + " bytes"]),
    ],
    ["throwIfAborted aborted", (it) => summarizeAbort(it, "")],
    [
      "abort signal",
      (it) => (it.base === "AbortController" ? summarizeAbort(it, "signal.") : undefined),
    ],
    ["locked getReader", summarizeLock],
    ["locked getWriter", summarizeLock],
    ["readable writable", (it) => (it.base === "TransformStream" ? it.title([]) : undefined)],

    ["remoteAddress _readableState", (it) => it.title([streamState(it)])],
    ["_readableState on", (it) => it.title([streamState(it)]) + it.own()],
    ["_writableState on", (it) => it.title([streamState(it)]) + it.own()],
    ["_connections listen", (it) => it.title([it.at("_handle") ? "listening" : "not listening"])],
    ["spawnfile exitCode", summarizeChild],
    [
      "_idleTimeout _onTimeout",
      (it) => {
        const state = it.at("_destroyed") ? "ended" : it.at("_repeat") ? "repeating" : "pending";
        return it.title([state, state !== "ended" && it.text("_idleTimeout") + " ms"]);
      },
    ],
    ["_onImmediate _destroyed", (it) => it.title([it.at("_destroyed") ? "ended" : "pending"])],
    [
      "_eventsCount emit",
      (it) => {
        const count = it.text("_eventsCount") || "0";
        return it.title([`listeners for ${count} event${count === "1" ? "" : "s"}`]) + it.own();
      },
    ],
    ["dispatchEvent addEventListener", (it) => it.title([it.text("readyState")]) + it.own()],
  ];
}

function summarizeRequest(it: Subject, from: string, fallback = "Request"): string | undefined {
  // HTTP/2 keeps both among the headers, and Hono's Node server under symbols.
  const method = it.text(`${from}method|${from}methodKey|${from}headers.:method`);
  if (!method) return undefined;
  const url = it.text(`originalUrl|${from}url|${from}urlKey|${from}headers.:path`);
  it.noteSecrets(`${from}rawHeaders|${from}incomingKey.rawHeaders|${from}headers`);
  it.noteSecrets("query");
  // The web's `body` is a stream, which some hosts only make when asked.
  if (it.at("bodyUsed") === undefined) it.noteSecrets("request.body|body");
  return it.title([method, url], fallback);
}

function summarizeStatus(it: Subject, from: string): string | undefined {
  const paths = "statusCode|state.statusCode|status|cache.0|responseCache.status";
  const status = it.text(paths.replace(/^|\|/g, "$&" + from));
  return status ? it.title([status], "Response") : undefined;
}

function summarizeElement(it: Subject): string {
  // `memo` keeps the component under `type`, and `forwardRef` under `render`.
  const name = it.text(
    "type|type.displayName|type.__name|type.name|type.render.name|type.type.name",
  );
  return `<${name || (typeof it.at("type") === "symbol" ? "Fragment" : "Anonymous")}>`;
}

function summarizeNode(it: Subject): string | undefined {
  const tag = it.text("localName");
  if (!tag) {
    const data = it.at("data");
    return (
      it.text("nodeName") + (typeof data === "string" ? " " + it.print(data) : "") || undefined
    );
  }
  const id = it.text("id");
  let text = "<" + tag + (id && "#" + id);
  if (/^(input|textarea|select)$/.test(tag)) {
    const type = it.at("type");
    const name = it.at("name");
    if (name && !id) text += " name=" + it.print(name);
    const names = [type === "hidden" ? "password" : type, name, id, it.at("autocomplete")];
    text += " value=" + it.print(it.at("value"), names);
    if (it.at("checked")) text += " checked";
  }
  return text + ">";
}

// Without `key` and an input event's `data`, which would spell out a password.
function summarizeEvent(it: Subject): string | undefined {
  const type = it.text("type");
  if (!type) return undefined;
  const target = it.at("target");
  const text = type + (target ? " on " + it.print(target) : " event");
  if (it.at("nativeEvent")) return text;
  const detail = it.at(it.at("ports") ? "data" : "detail");
  const isClickCount = typeof detail === "number" && it.at("initUIEvent");
  return text + (detail && !isClickCount ? " with " + it.print(detail) : "") + it.own();
}

function summarizeAbort(it: Subject, from: string): string {
  if (!it.at(from + "aborted")) return it.title(["not aborted"]);
  return it.title(["aborted:", it.print(it.at(from + "reason"))]);
}

function summarizeLock(it: Subject): string {
  return it.title([it.at("locked") ? "locked" : "unlocked"]);
}

function summarizeChild(it: Subject): string {
  const end = it.text("exitCode|signalCode");
  return it.title([it.text("spawnfile"), end ? "ended with " + end : "running"]);
}

function streamState(it: Subject): string {
  if (it.at("destroyed")) return "destroyed";
  if (it.at("connecting")) return "connecting";
  return it.at("readableEnded") || it.at("writableEnded") ? "ended" : "open";
}
