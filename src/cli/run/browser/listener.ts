import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";
import { type Batch, MAX_BODY_BYTES, TAKEN } from "../../../run-only/browser/protocol.ts";
import { parseBatch } from "./batch.ts";

const REFUSED = { malformed: 400, noToken: 403, notPost: 405, tooLarge: 413 };
/** At the end, pages may send until they have been quiet for this long, but no longer than that. */
const QUIET_MS = 200;
const LINGER_MS = 3000;

export interface Listener {
  /** With the token. */
  url: string;
  token: string;
  close(): Promise<void>;
}

/** Takes batches on the loopback address. A page gets its answer once `take` has settled. */
export async function listen(take: (batch: Batch) => Promise<void>): Promise<Listener> {
  const token = randomBytes(16).toString("hex");
  const secret = Buffer.from(`/${token}`);
  let lastHeard = 0;

  async function statusFor(request: http.IncomingMessage): Promise<number> {
    const given = Buffer.from(request.url ?? "");
    if (given.length !== secret.length || !timingSafeEqual(given, secret)) return REFUSED.noToken;
    if (request.method !== "POST") return REFUSED.notPost;
    const body = await bodyOf(request);
    if (body === undefined) return REFUSED.tooLarge;
    // Traced code may have seen one of these requests, and printed its URL.
    const batch = parseBatch(body.replaceAll(token, "[redacted]"));
    if (!batch) return REFUSED.malformed;
    lastHeard = performance.now();
    await take(batch);
    return TAKEN;
  }

  const server = http.createServer(async (request, response) => {
    const status = await statusFor(request).catch(() => REFUSED.malformed);
    response.writeHead(status, status === TAKEN ? { "access-control-allow-origin": "*" } : {});
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // Such as running out of descriptors. The files must still be restored.
  server.on("error", () => {});
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}`,
    token,
    async close() {
      const end = performance.now() + LINGER_MS;
      do await setTimeout(QUIET_MS);
      while (performance.now() < Math.min(end, lastHeard + QUIET_MS));
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Nothing if it is too large. The rest is then read and thrown away, so that the answer arrives. */
function bodyOf(request: http.IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) chunks.push(chunk);
      else resolve(undefined);
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString()));
    request.on("error", reject);
  });
}
