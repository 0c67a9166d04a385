import type { SinkHost } from "../sinks/sink.ts";
import type { Dial, Link, Message } from "./links.ts";

interface Terms {
  timeout: number;
  queue: number;
  notice(text: string): Message;
}

const FIRST_RETRY = 100;
const LAST_RETRY = 5000;

/** Holds messages in a bounded queue while it connects, and connects again after a failure. */
export class Courier {
  private waiting: Message[] = [];
  private dropped = 0;
  private link: Link | undefined;
  private isReady = false;
  private deadline: NodeJS.Timeout | undefined;
  private retry: NodeJS.Timeout | undefined;
  private pause = FIRST_RETRY;
  private connectedAt = 0;
  /** Lines that the link has not yet written out. A socket that we close reports no error for them. */
  private onTheirWay = 0;
  private onClosed: (() => void) | undefined;

  constructor(
    private readonly dial: Dial,
    private readonly host: SinkHost,
    private readonly terms: Terms,
  ) {
    this.connect();
    process.once("beforeExit", this.lastTry);
  }

  /** The timer for the next try keeps no program alive, so the end does not wait for it. */
  private readonly lastTry = (): void => {
    if (this.link || this.waiting.length === 0) return;
    clearTimeout(this.retry);
    this.connect();
  };

  send(message: Message): void {
    if (this.waiting.push(message) > this.terms.queue) {
      this.waiting.shift();
      this.dropped++;
      this.report("its queue is full");
    }
    this.pump();
  }

  /** Sends what waits, with one more try at a server that was down. */
  close(): Promise<void> {
    return new Promise((resolve) => {
      this.onClosed = resolve;
      process.off("beforeExit", this.lastTry);
      clearTimeout(this.retry);
      this.lastTry();
      this.pump();
    });
  }

  abandon(): void {
    const count = this.waiting.splice(0).length + this.dropped;
    this.dropped = 0;
    if (count > 0) this.host.fault("lines lost", `${count} could not be sent before the end`);
  }

  private connect(): void {
    try {
      const link: Link = this.dial({
        ready: () => this.progress(link),
        failed: (error) => this.fail(link, error),
      });
      this.link = link;
      this.pump();
    } catch (error) {
      this.fail(undefined, error);
    }
  }

  private progress(link: Link): void {
    if (link !== this.link) return;
    if (!this.isReady) this.connectedAt = Date.now();
    this.isReady = true;
    this.clearDeadline();
    this.pump();
  }

  private pump(): void {
    const { link, waiting } = this;
    while (link && this.isReady && waiting.length > 0 && !link.isBusy()) {
      const { dropped } = this;
      const notice = dropped > 0 && this.terms.notice(`fnwrap/log dropped ${dropped} lines`);
      this.dropped = 0;
      const lines = dropped || 1;
      this.onTheirWay += lines;
      link.send(notice || waiting.shift()!, (error) => {
        if (error) return this.fail(link, error);
        if (link === this.link) this.onTheirWay -= lines;
        this.progress(link);
      });
    }
    const hasWork = waiting.length > 0 || (this.isReady && link!.isBusy());
    if (this.onClosed && !hasWork) return this.finish();
    if (!link || (this.isReady && !hasWork)) return;
    this.deadline ??= setTimeout(() => this.expire(link), this.terms.timeout);
    // Only lines on their way are a reason to keep the program alive.
    if (hasWork) this.deadline.ref();
    else this.deadline.unref();
  }

  // After a busy spell, timers run before the network is looked at, and the answer may be there.
  private expire(link: Link): void {
    const { deadline } = this;
    setImmediate(() => {
      if (this.deadline === deadline) this.fail(link, `no answer in ${this.terms.timeout} ms`);
    });
  }

  private fail(link: Link | undefined, cause: unknown): void {
    if (link !== this.link) return;
    if (this.isReady && Date.now() - this.connectedAt > LAST_RETRY) this.pause = FIRST_RETRY;
    this.dropped += this.onTheirWay;
    this.onTheirWay = 0;
    this.hangUp();
    this.report(cause);
    if (this.onClosed) return this.finish();
    this.retry = setTimeout(() => this.connect(), this.pause).unref();
    this.pause = Math.min(this.pause * 2, LAST_RETRY);
  }

  // One problem for every cause, so that a dead server is reported once.
  private report(cause: unknown): void {
    this.host.fault("cannot send lines", cause);
  }

  private finish(): void {
    this.hangUp();
    this.abandon();
    this.onClosed!();
  }

  private hangUp(): void {
    const { link } = this;
    this.link = undefined;
    this.isReady = false;
    this.clearDeadline();
    link?.close();
  }

  private clearDeadline(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }
}
