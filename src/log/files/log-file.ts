import fs from "node:fs";
import { dirname } from "node:path";
import type { SinkHost } from "../sinks/sink.ts";
import type { Rotator } from "./rotation.ts";
import { Tail } from "./tail.ts";

/** Ends a line that was cut short. A tab with no keys after it makes `parseLog` skip the line. */
const END_OF_TORN_LINE = "\t\n";

/** A file to append to. Only opening it throws: later faults go to the host. */
export class LogFile {
  private fd = -1;
  private inode = 0;
  private tail: Tail | undefined;

  constructor(
    private readonly path: string,
    private readonly host: SinkHost,
    private readonly mode?: number,
    private readonly rotator?: Rotator,
  ) {
    this.open();
  }

  append(lines: string): void {
    const { rotator } = this;
    if (rotator) this.rotateIfDue(rotator, Buffer.byteLength(lines));
    try {
      const text = this.tail?.isTorn() ? END_OF_TORN_LINE + lines : lines;
      const size = Buffer.byteLength(text);
      let written = fs.writeSync(this.fd, text);
      while (written < size) written += fs.writeSync(this.fd, Buffer.from(text), written);
      this.tail?.advance(size);
    } catch (error) {
      this.host.fault("cannot write", error);
    }
    if (rotator?.wasOvertaken() && this.tail) this.rotate(rotator, this.inode);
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
    this.tail?.close();
    return this.rotator?.archives.settled;
  }

  private open(): void {
    const former = this.fd;
    fs.mkdirSync(dirname(this.path), { recursive: true });
    this.fd = fs.openSync(this.path, "a", this.mode);
    if (former >= 0) fs.closeSync(former);
    const stats = fs.fstatSync(this.fd);
    this.inode = stats.ino;
    this.tail?.close();
    this.tail = stats.isFile() ? new Tail(this.path) : undefined;
  }

  // Asks the file system each time, because other processes may write to the file or rotate it.
  private rotateIfDue(rotator: Rotator, adding: number): void {
    try {
      const stats = fs.statSync(this.path, { throwIfNoEntry: false });
      if (rotator.isDue(stats, adding)) this.rotate(rotator, stats!.ino);
      else if (stats?.ino !== this.inode) this.open();
    } catch (error) {
      this.host.fault("cannot rotate", error);
    }
  }

  private rotate(rotator: Rotator, inode: number): void {
    try {
      rotator.archives.add(inode);
      this.open();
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
