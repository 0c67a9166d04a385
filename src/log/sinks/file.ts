// docs/log.md, under "LogTape", says why these are not @logtape/file or rotating-file-stream.
import { resolve } from "node:path";
import { LogFile, targetOf } from "../files/log-file.ts";
import { checkRotation, type Rotation, Rotator } from "../files/rotation.ts";
import { bytesOf, check, checkOptions, OBJECT, SIGNAL, SIZE, TEXT } from "../settings.ts";
import { type Signal, wholeNumber } from "../settings.ts";
import { formatOf, type Sink, type SinkHost, SinkPlan } from "./sink.ts";
import { TEXT_SINK_RULES, type TextSinkOptions } from "./sink.ts";

export interface FileSinkOptions extends TextSinkOptions {
  rotate?: Rotation;
  /** Opens the path again on this signal, for logrotate. */
  reopenOn?: Signal;
  /** The permissions of a new file, before the umask. Default: `0o666`. */
  mode?: number;
}

export interface BufferedFileSinkOptions extends FileSinkOptions {
  /** How much may wait. Default: `"64K"`. */
  bufferSize?: number | `${number}${"K" | "M" | "G"}`;
  /** How many milliseconds a line may wait. Default: 100. */
  flushInterval?: number;
}

export const MODE = wholeNumber(0, 0o777);
const RULES = { ...TEXT_SINK_RULES, rotate: OBJECT, reopenOn: SIGNAL, mode: MODE };

/** Each line is one append, so many processes can share the file. */
export function fileSink(path: string, options: FileSinkOptions = {}): Sink {
  check("the path of fileSink", path, TEXT);
  checkOptions("fileSink", options, RULES);
  checkRotation(options.rotate);
  const format = formatOf(options);
  return new SinkPlan(path, options, (host) => {
    const file = openFile(path, options, host);
    return { write: (record) => file.append(`${format(record)}\n`), close: () => file.close() };
  });
}

/** Merges whole lines into fewer appends. They are also written at exit and in a crash. */
export function bufferedFileSink(path: string, options: BufferedFileSinkOptions = {}): Sink {
  check("the path of bufferedFileSink", path, TEXT);
  const rules = { ...RULES, bufferSize: SIZE, flushInterval: wholeNumber(1) };
  checkOptions("bufferedFileSink", options, rules);
  checkRotation(options.rotate);
  const { bufferSize = "64K", flushInterval = 100, rotate } = options;
  const room = Math.min(bytesOf(bufferSize), bytesOf(rotate?.size ?? Infinity));
  const format = formatOf(options);

  return new SinkPlan(path, options, (host) => {
    const file = openFile(path, options, host);
    let waiting = "";
    let bytes = 0;
    let since = 0;
    let timer: NodeJS.Timeout | undefined;

    function flush(): void {
      const text = waiting;
      waiting = "";
      bytes = 0;
      if (text) file.append(text);
    }
    function onTime(): void {
      timer = undefined;
      flush();
    }
    return {
      write(record) {
        const line = `${format(record)}\n`;
        const size = Buffer.byteLength(line);
        if (bytes + size > room) flush();
        if (bytes === 0) since = record.time;
        waiting += line;
        bytes += size;
        // A busy program runs no timer.
        if (host.isUrgent() || record.time - since >= flushInterval) flush();
        else timer ??= setTimeout(onTime, flushInterval).unref();
      },
      flush,
      close() {
        clearTimeout(timer);
        flush();
        return file.close();
      },
    };
  });
}

function openFile(path: string, options: FileSinkOptions, host: SinkHost): LogFile {
  const { rotate, reopenOn, mode } = options;
  const target = rotate ? targetOf(resolve(path), mode) : resolve(path);
  const rotator = rotate && new Rotator(target, rotate, host);
  const file = new LogFile(target, host, mode, rotator);
  if (reopenOn) host.onSignal(reopenOn, () => file.reopen());
  return file;
}
