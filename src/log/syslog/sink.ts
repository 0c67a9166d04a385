// docs/log.md, under "LogTape", says why this is not @logtape/syslog.
import os from "node:os";
import path from "node:path";
import { afterLevel } from "../formats/line.ts";
import { isoTime } from "../formats/time.ts";
import type { LogRecord } from "../record.ts";
import { checkOptions, oneOf, rule, TEXT, wholeNumber } from "../settings.ts";
import { formatOf, type Sink, SinkPlan, TEXT_SINK_RULES } from "../sinks/sink.ts";
import type { TextSinkOptions } from "../sinks/sink.ts";
import { Courier } from "./courier.ts";
import { type Dial, dialLocal, dialTcp, dialUdp, type Message } from "./links.ts";

export interface SyslogSinkOptions extends TextSinkOptions {
  /** Default: `udp`. */
  protocol?: "udp" | "tcp";
  /** Default: `127.0.0.1`. */
  host?: string;
  /** Default: 514. */
  port?: number;
  /** A local socket such as `/dev/log`, in place of the three above. */
  path?: string;
  /** Default: `user`. */
  facility?: Facility;
  /** Default: the name of the program's file. */
  appName?: string;
  /** Milliseconds that connecting or a write may take. Default: 3000. */
  timeout?: number;
  /** How many lines may wait for the server. The oldest are dropped. Default: 10000. */
  queue?: number;
}

export type Facility =
  | ("user" | "mail" | "daemon" | "auth" | "syslog" | "lpr" | "news" | "uucp" | "cron")
  | ("authpriv" | "ftp" | `local${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}`);

const FACILITIES: Record<Facility, number> = {
  ...{ user: 1, mail: 2, daemon: 3, auth: 4, syslog: 5, lpr: 6, news: 7, uucp: 8, cron: 9 },
  ...{ authpriv: 10, ftp: 11, local0: 16, local1: 17, local2: 18, local3: 19, local4: 20 },
  ...{ local5: 21, local6: 22, local7: 23 },
};
const SEVERITIES = { trace: 7, debug: 7, info: 6, warn: 4, error: 3 };
/** Under rsyslog's default limit with a header. It reads the excess as another message. */
const MAX_BYTES = 7680;

const RULES = {
  ...TEXT_SINK_RULES,
  protocol: oneOf(["udp", "tcp"]),
  host: TEXT,
  port: wholeNumber(1, 65535),
  path: TEXT,
  facility: oneOf(Object.keys(FACILITIES)),
  appName: rule(
    "1 to 48 ASCII characters without spaces",
    (value) => typeof value === "string" && /^[!-~]{1,48}$/.test(value),
  ),
  timeout: wholeNumber(1),
  queue: wholeNumber(1),
};

/** Sends RFC 5424 messages. A server that is down or slow never holds the program up. */
export function syslogSink(options: SyslogSinkOptions = {}): Sink {
  checkOptions("syslogSink", options, RULES);
  const { facility = "user", timeout = 3000, queue = 10_000 } = options;
  const appName = options.appName ?? headerField(path.parse(process.argv[1] ?? "node").name, 48);
  const sender = `${headerField(os.hostname(), 255)} ${appName} ${process.pid}`;
  const format = options.format ? formatOf(options) : defaultFormat;
  const [address, dial] = routeOf(options, appName);

  function messageOf({ level, time }: Pick<LogRecord, "level" | "time">, text: string): Message {
    const priority = `<${FACILITIES[facility] * 8 + SEVERITIES[level]}>`;
    return { priority, header: `1 ${isoTime(time)} ${sender} - - `, text: shortened(text) };
  }
  const notice = (text: string): Message => messageOf({ level: "warn", time: Date.now() }, text);

  return new SinkPlan(`syslog at ${address}`, options, (host) => {
    const courier = new Courier(dial, host, { timeout, queue, notice });
    return {
      write: (record) => courier.send(messageOf(record, format(record))),
      exit: () => courier.abandon(),
      close: () => courier.close(),
    };
  });
}

function routeOf(options: SyslogSinkOptions, appName: string): [string, Dial] {
  const { protocol = "udp", host = "127.0.0.1", port = 514, path: socket } = options;
  if (socket === undefined) {
    return [`${protocol}://${host}:${port}`, (protocol === "udp" ? dialUdp : dialTcp)(host, port)];
  }
  if (options.protocol ?? options.host ?? options.port) {
    throw new TypeError('fnwrap/log: syslogSink takes a "path" or a network address, not both');
  }
  return [socket, dialLocal(path.resolve(socket), appName)];
}

function defaultFormat(record: LogRecord): string {
  const text = afterLevel(record);
  // Servers show a tab as #011.
  return (text.startsWith(" ") ? text.slice(1) : text).replace("\t", " ");
}

function headerField(text: string, length: number): string {
  return text.replace(/[^!-~]/g, "_").slice(0, length) || "-";
}

function shortened(text: string): string {
  if (Buffer.byteLength(text) <= MAX_BYTES) return text;
  // A slice of the text would keep all of it in memory.
  const bytes = Buffer.alloc(MAX_BYTES - 3);
  return `${bytes.toString("utf8", 0, bytes.write(text))}...`;
}
