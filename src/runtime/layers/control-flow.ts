import { findProperty, isObject, isProxy, lineageOf } from "../values/reflect.ts";

/** Whether a framework throws this value to steer, and must get it back as it was. */
export function isControlFlow(thrown: unknown): boolean {
  if (!isObject(thrown) || isProxy(thrown)) return false;
  // React's Suspense
  if (typeof findProperty(thrown, "then").value === "function") return true;
  // Next.js: `redirect()`, `notFound()` and leaving a static render
  const digest: unknown = findProperty(thrown, "digest").value;
  if (typeof digest === "string") {
    return /^(NEXT_|DYNAMIC_SERVER_USAGE|BAILOUT_TO_CLIENT|HANGING_PROMISE)/.test(digest);
  }
  // Remix, React Router and SvelteKit
  const { base } = lineageOf(Object.getPrototypeOf(thrown));
  if (/^_?(Response|DataWithResponseInit|Redirect|HttpError)$/.test(base)) return true;
  // TanStack Router
  return ["isRedirect", "isNotFound"].some(
    (key) => base === "" && findProperty(thrown, key).value === true,
  );
}
