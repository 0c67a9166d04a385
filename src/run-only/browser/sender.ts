import { poster } from "./post.ts";
import { type Batch, MAX_BODY_BYTES, TAKEN } from "./protocol.ts";
import { scope } from "./scope.ts";

const BATCH_CHARACTERS = 12000;
/** In JSON, a character takes up to six bytes. */
const LINE_CHARACTERS = MAX_BODY_BYTES / 8;
const HELD_CHARACTERS = 16000000;
/** Browsers open six connections to a host, and a page that closes needs some. */
const REQUESTS = 4;
/** Browsers refuse more than 64 KB of `keepalive` at once, the application's included. */
const KEEPALIVE_BYTES = 60000;

interface Held {
  from: number;
  lines: string[];
  size: number;
  body?: Uint8Array;
  isKeptAlive?: boolean;
}

export interface Sender {
  take(line: string): void;
  hasFailed(): boolean;
}

/** `quietly` runs work that may reach wrapped code, which must then add no lines. */
export function newSender(
  url: string,
  kind: Batch["kind"],
  quietly: (work: () => void) => void,
): Sender {
  const post = poster(url);
  const { stringify } = JSON;
  const encoder = new TextEncoder();
  const resolved = Promise.resolve();
  const sender = crypto.getRandomValues(new Uint32Array(2)).join("-");
  /** The batches that have no answer yet, and those that wait for their turn. */
  const sent: Held[] = [];
  const waiting: Held[] = [];
  let lines = 0;
  let batches = 0;
  let heldSize = 0;
  let keptAliveBytes = 0;
  let isQueued = false;
  let isLeaving = false;
  let hasFailed = false;

  const toConsole = (batch: Held): void => batch.lines.forEach((line) => console.log(line));

  function take(line: string): void {
    const from = lines++;
    if (hasFailed || line.length > LINE_CHARACTERS) return console.log(line);
    let last = waiting[waiting.length - 1];
    if (!last || last.size >= BATCH_CHARACTERS || last.from + last.lines.length !== from) {
      // A loop that never ends reaches no microtask.
      if (last && !isLeaving) sendWaiting();
      waiting.push((last = { from, lines: [], size: 0 }));
    }
    last.lines.push(line);
    last.size += line.length + 1;
    heldSize += line.length + 1;
    while (heldSize > HELD_CHARACTERS && waiting.length > 1) {
      heldSize -= waiting[0].size;
      toConsole(waiting.shift()!);
    }
    if (isQueued) return;
    isQueued = true;
    // Fake timers hold back `queueMicrotask`, but not a promise.
    void resolved.then(() => {
      isQueued = false;
      quietly(isLeaving ? sendAll : sendWaiting);
    });
  }

  function sendWaiting(): void {
    // A worker is ended without warning.
    while (waiting.length > 0 && sent.length < REQUESTS) send(seal(), kind === "worker", true);
  }

  /** Plain requests die with the page. If not all can be kept alive, the last lines matter most. */
  function sendAll(): void {
    const fresh: Held[] = [];
    while (waiting.length > 0) fresh.push(seal());
    for (const batch of sent.slice().reverse()) {
      if (!batch.isKeptAlive && (mayKeepAlive(batch) || fresh.includes(batch))) {
        send(batch, true, true);
      }
    }
  }

  function seal(): Held {
    const held = waiting.shift()!;
    const batch: Batch = { sender, kind, number: batches++, from: held.from, lines: held.lines };
    held.body = encoder.encode(stringify(batch));
    sent.push(held);
    return held;
  }

  function mayKeepAlive(batch: Held): boolean {
    return keptAliveBytes + batch.body!.length <= KEEPALIVE_BYTES;
  }

  function send(batch: Held, wantsKeepalive: boolean, mayRetry: boolean): void {
    const keepalive = wantsKeepalive && mayKeepAlive(batch);
    const bytes = keepalive ? batch.body!.length : 0;
    keptAliveBytes += bytes;
    batch.isKeptAlive = keepalive;
    const answered = (isTaken: boolean): void =>
      quietly(() => {
        keptAliveBytes -= bytes;
        if (!sent.includes(batch)) return;
        if (isTaken) {
          sent.splice(sent.indexOf(batch), 1);
          heldSize -= batch.size;
          sendWaiting();
        } else if (mayRetry) send(batch, false, false);
        else if (!isLeaving) fail();
      });
    void post(batch.body!, keepalive).then((status) => answered(status === TAKEN));
  }

  function fail(): void {
    hasFailed = true;
    console.warn('fnwrap: cannot reach "fnwrap run", so lines go to the console');
    sent.splice(0).concat(waiting.splice(0)).forEach(toConsole);
  }

  if (kind === "page") {
    const leave = (): void => {
      isLeaving = true;
      quietly(sendAll);
    };
    scope.addEventListener("pagehide", leave, true);
    scope.addEventListener("pageshow", () => (isLeaving = false), true);
  }
  return { take, hasFailed: () => hasFailed };
}
