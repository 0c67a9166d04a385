import type { Batch, BrowserOptions } from "../../../run-only/browser/protocol.ts";
import { settingsFromEnvironment } from "../../../runtime/core/settings.ts";
import { count, printable, type Streams } from "../../output/terminal.ts";
import type { Extension } from "../extend.ts";
import { asEvent, asText } from "./batch.ts";
import { Destination } from "./destination.ts";
import { InOrder } from "./in-order.ts";
import { listen } from "./listener.ts";
import { scrubToken } from "./scrub.ts";

/** Each reload is a new sender. Beyond this many, the one that has been silent longest is forgotten. */
const MAX_SENDERS = 1000;

export interface Pages {
  extension: Extension;
  /** Takes the last lines, and stops listening. */
  close(): Promise<void>;
  /** Once the files are restored: takes the token out of what was built from them. */
  scrub(roots: readonly string[]): void;
  /** Waits for the reader, which may be a pager. */
  written(): Promise<void>;
}

/** `--browser`: brings the lines of pages and their workers to where the run's lines go. */
export async function listenToPages(streams: Streams): Promise<Pages> {
  const started = Date.now();
  const destination = new Destination(streams);
  const senders = new Map<string, InOrder>();
  const counts = { page: 0, worker: 0 };

  function newSender(kind: Batch["kind"]): InOrder {
    const name = `${kind}-${++counts[kind]}`;
    const writer = `${name}.0.${(Date.now() * 1000).toString(36)}`;
    return new InOrder((lines, missing) => {
      if (missing > 0) {
        streams.stderr.write(`fnwrap: ${count(missing, "line")} of ${name} did not arrive\n`);
      }
      const { takesEvents } = destination;
      destination.write(
        lines.flatMap((it) => (takesEvents ? asEvent(it, writer) : asText(it)) ?? []),
      );
    });
  }

  const listener = await listen((batch) => {
    const sender = senders.get(batch.sender) ?? newSender(batch.kind);
    senders.delete(batch.sender);
    senders.set(batch.sender, sender);
    if (senders.size > MAX_SENDERS) {
      const [[id, oldest]] = senders;
      oldest.flush();
      senders.delete(id);
    }
    sender.add(batch);
    return destination.written;
  });

  const complaints: string[] = [];
  const settings = settingsFromEnvironment(complaints);
  delete settings.out;
  for (const complaint of complaints) streams.stderr.write(`fnwrap: ${printable(complaint)}\n`);
  const events = destination.takesEvents;
  const options: BrowserOptions = { url: listener.url, started, events, settings };
  return {
    extension: { name: "browser", options },
    async close() {
      await listener.close();
      for (const sender of senders.values()) sender.flush();
    },
    scrub: (roots) => scrubToken(listener.token, roots, started),
    written: () => destination.written,
  };
}
