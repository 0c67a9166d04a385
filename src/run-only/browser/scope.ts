// The page's or worker's own functions, whatever the application has put in their place.
type Fetch = typeof fetch;

interface Frame {
  style: { display: string };
  contentWindow: { fetch: Fetch };
}

export interface Courier {
  postMessage(message: unknown): void;
  onmessage(event: { data: [id: number, status: number] }): void;
  onerror(): void;
}

export interface Scope {
  Worker: new (url: string) => Courier;
  navigator: { serviceWorker?: { controller: object | null } };
  fetch: Fetch;
  process?: { versions?: { node?: string } };
  Deno?: object;
  importScripts?: unknown;
  document?: {
    createElement(tag: "iframe"): Frame;
    documentElement: { appendChild(frame: Frame): void };
  };
  addEventListener(type: string, listener: () => void, capture: boolean): void;
}

export const scope = globalThis as unknown as Scope;

/** Nothing on a server, also with jsdom's `document`. */
export function kindOfScope(): "page" | "worker" | undefined {
  if (scope.process?.versions?.node || scope.Deno) return undefined;
  if (scope.document) return "page";
  return typeof scope.importScripts === "function" ? "worker" : undefined;
}

export function ownFetch(): Fetch {
  // In a worker, a replacement only hides the one that is inherited.
  for (let holder = scope; holder; holder = Object.getPrototypeOf(holder)) {
    if (isNative(holder.fetch)) return holder.fetch.bind(scope);
  }
  try {
    // The frame has to stay, or its `fetch` stops working.
    const frame = scope.document!.createElement("iframe");
    frame.style.display = "none";
    scope.document!.documentElement.appendChild(frame);
    return frame.contentWindow.fetch.bind(frame.contentWindow);
  } catch {
    return (url, request) => scope.fetch(url, request);
  }
}

/** A proxy or a bound function also prints as native code, but without the name. */
function isNative(value: unknown): boolean {
  if (typeof value !== "function") return false;
  return /^function fetch\(\) \{\s*\[native code\]/.test(Function.prototype.toString.call(value));
}
