import fs from "node:fs";
import { dirname } from "node:path";
import type { SinkHost } from "../sinks/sink.ts";
import type { Rotator } from "./rotation.ts";

/** Ends a line that was cut short. A tab with no keys after it makes `parseLog` skip the line. */
const END_OF_TORN_LINE = "\t\n";

/** A file to append to. Only opening it throws: later faults go to the host. */
export class LogFile {
  private fd = -1;
  private inode = 0;
  private torn = false;

  constructor(
    private readonly path: string,
    private readonly host: SinkHost,
    private readonly mode?: number,
    private readonly rotator?: Rotator,
  ) {
    this.open();
  }

  append(lines: string): void {
    const size = Buffer.byteLength(lines);
    if (this.rotator) this.rotateIfDue(this.rotator, size);
    try {
      if (this.torn) fs.writeSync(this.fd, END_OF_TORN_LINE);
      this.torn = false;
      let written = fs.writeSync(this.fd, lines);
      while (written < size) {
        this.torn = true;
        written += fs.writeSync(this.fd, Buffer.from(lines), written);
      }
      this.torn = false;
    } catch (error) {
      this.host.fault("cannot write", error);
    }
  }

  /** If that fails, lines still go to the file that was open. */
  reopen(): void {
    try {
      this.open();
    } catch (error) {
      this.host.fault("cannot reopen", error);
    }
  }

  close(): Promise<void> | undefined {
    fs.closeSync(this.fd);
    this.fd = -1;
    return this.rotator?.archives.settled;
  }

  private open(): void {
    const former = this.fd;
    fs.mkdirSync(dirname(this.path), { recursive: true });
    this.fd = fs.openSync(this.path, "a", this.mode);
    if (former >= 0) fs.closeSync(former);
    const stats = fs.fstatSync(this.fd);
    this.inode = stats.ino;
    this.torn = stats.isFile() && endsTorn(this.path, stats.size);
  }

  // Asks the file system each time, because other processes may write to the file or rotate it.
  private rotateIfDue(rotator: Rotator, adding: number): void {
    try {
      const stats = fs.statSync(this.path, { throwIfNoEntry: false });
      const isDue = stats !== undefined && rotator.isDue(stats, adding);
      if (isDue) rotator.archives.add(stats.ino);
      if (isDue || stats?.ino !== this.inode) this.open();
    } catch (error) {
      this.host.fault("cannot rotate", error);
    }
  }
}

/** Where a symbolic link leads, since renaming the link would archive no line. */
export function targetOf(path: string, mode: number | undefined): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  if (!fs.existsSync(path)) fs.appendFileSync(path, "", { mode });
  return fs.statSync(path).isFile() ? fs.realpathSync(path) : path;
}

function endsTorn(path: string, size: number): boolean {
  if (size === 0) return false;
  let fd: number | undefined;
  try {
    fd = fs.openSync(path, "r");
    const tail = Buffer.alloc(2);
    // A second byte means that another process is in the middle of its append.
    return fs.readSync(fd, tail, 0, 2, size - 1) === 1 && tail[0] !== 0x0a;
  } catch {
    // A file may be writable and not readable.
    return false;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}
