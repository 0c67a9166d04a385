// The names of route and event handlers, read from the call that registers them.
import { type Call, calleeName, dottedName, type Node, valueOf } from "../syntax/ast.ts";
import { oneLine } from "./given-name.ts";
import type { Source } from "../syntax/source.ts";

const HTTP_METHOD = /^(?:get|post|put|patch|delete|del|head|options|all)$/;
const ROUTER = /(?:^(?:http|rest|fastify)|app|api|router|routes?|server)$/i;
const PATH = /^(?:[/*]|https?:\/\/)/;
const LISTENS =
  /^(?:\$?on|\$?once|(?:add|prepend|use)(?:Once|Event)?Listener|addHook|handle|subscribe)$/;

/** A string, a pattern or a list of them. Of `${API}/orders`, what follows the base. */
function textOf(source: Source, argument: Node | null | undefined): string | undefined {
  const node = argument && valueOf(argument);
  switch (node?.type) {
    case "Literal":
      if (typeof node.value === "string") return node.value;
      return "regex" in node ? source.slice(node) : undefined;
    case "TemplateLiteral": {
      const [first, second] = node.quasis;
      const hasBase = first.value.raw === "" && second?.value.raw.startsWith("/");
      const holes = node.expressions.map((it) => `{${dottedName(it) ?? ""}}`);
      const parts = node.quasis.map(({ value }, at) => value.raw + (holes[at] ?? ""));
      return parts.slice(hasBase ? 1 : 0).join("");
    }
    case "BinaryExpression":
      return node.operator === "+" && dottedName(node.left)
        ? textOf(source, node.right)
        : undefined;
    case "ArrayExpression":
      return node.elements.flatMap((it) => textOf(source, it) ?? []).join("|") || undefined;
    default:
      return undefined;
  }
}

/** Koa's router takes a route's name before its path. */
const pathAmong = (source: Source, values: readonly Node[]): string | undefined =>
  values.map((it) => textOf(source, it)).find((text) => text !== undefined && PATH.test(text));

function receiverOf({ callee }: Call): Node | undefined {
  const node = valueOf(callee);
  return node.type === "MemberExpression" ? valueOf(node.object) : undefined;
}

/** In `app.route("/orders").get(list).post(add)`, the path is that of an earlier call. */
function chainedPath(source: Source, call: Call): string | undefined {
  for (let link = receiverOf(call); link?.type === "CallExpression"; link = receiverOf(link)) {
    const method = calleeName(link.callee) ?? "";
    if (method !== "route" && !HTTP_METHOD.test(method)) return undefined;
    const path = pathAmong(source, link.arguments);
    if (path) return path;
  }
  return undefined;
}

function routeName(source: Source, call: Call, method: string, before: Node[]): string | undefined {
  const receiver = receiverOf(call);
  if (!receiver) return undefined;
  const path = pathAmong(source, before);
  const router = dottedName(receiver);
  if (method === "use") {
    const name = `${router?.replace(/^this\b\.?/, "") || "app"}.use`;
    return path ? `${name} ${path}` : name;
  }
  // Hono: app.on("PURGE", "/cache", …)
  if (method === "on") {
    const verb = textOf(source, before[0]) ?? "";
    return path && /^[A-Z|]+$/.test(verb) ? `${verb} ${path}` : undefined;
  }
  const isRouter = before.length > 0 && ROUTER.test(router ?? "");
  const target =
    path ??
    chainedPath(source, call) ??
    (isRouter ? (textOf(source, before[0]) ?? dottedName(before[0])) : undefined);
  return target === undefined
    ? undefined
    : `${method === "del" ? "DELETE" : method.toUpperCase()} ${target}`;
}

/** `GET /orders/:id`, `app.use` or `on click`, for the argument of `call` that holds `position`. */
export function handlerName(
  source: Source,
  call: Call,
  method: string,
  position: number,
): string | undefined {
  const routes = method === "use" || method === "on" || HTTP_METHOD.test(method);
  const listens = LISTENS.test(method);
  if (!routes && !listens) return undefined;
  const before = call.arguments.filter(({ end }) => end <= position);
  const route = routes ? routeName(source, call, method, before) : undefined;
  if (route) return route.replace(/\s+/g, " ");
  if (!listens || before.length === 0) return undefined;
  const event = before.map((it) => textOf(source, it)).find(Boolean) ?? dottedName(before.at(-1)!);
  return event && `on ${oneLine(event)}`;
}
