import { ownFetch, scope, type Courier } from "./scope.ts";

/** Gives the status of the answer, or 0 if there is none. */
export type Post = (body: Uint8Array, keepalive: boolean) => Promise<number>;

const COURIER = `onmessage = ({ data: [id, url, request] }) =>
  fetch(url, request).then((it) => it.status, () => 0).then((status) => postMessage([id, status]))`;

/**
 * A service worker may tell the page of each request, as msw's does, and a traced listener would
 * then make lines without end. It does not control a worker from a `data:` URL, so one of those posts.
 */
export function poster(url: string): Post {
  const fetch = ownFetch();
  const answers = new Map<number, (status: number) => void>();
  let lastId = 0;
  /** `null` where the page's policy allows none. */
  let courier: Courier | null | undefined;

  function startCourier(): Courier | null {
    try {
      const worker = new scope.Worker(`data:text/javascript,${encodeURIComponent(COURIER)}`);
      worker.onmessage = ({ data }) => {
        answers.get(data[0])?.(data[1]);
        answers.delete(data[0]);
      };
      worker.onerror = () => {
        courier = null;
        answers.forEach((answer) => answer(0));
        answers.clear();
      };
      return worker;
    } catch {
      return null;
    }
  }

  return (body, keepalive) =>
    new Promise<number>((answer, fail) => {
      // msw lets a request with this header pass, and the header needs no preflight.
      const request = { method: "POST", body, keepalive, headers: { accept: "msw/passthrough" } };
      // A courier ends with its page, so what must outlive that goes directly.
      const isWatched = !keepalive && isControlled();
      if (isWatched && courier === undefined) courier = startCourier();
      if (!isWatched || !courier)
        return void fetch(url, request).then((it) => answer(it.status), fail);
      answers.set(++lastId, answer);
      courier.postMessage([lastId, url, request]);
    }).catch(() => 0);
}

function isControlled(): boolean {
  try {
    return !!scope.navigator.serviceWorker?.controller;
  } catch {
    // A sandboxed frame may not ask.
    return false;
  }
}
