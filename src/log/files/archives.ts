// app.log becomes app.20260105T182239.159642Z-4711.log: the names sort by age, no file is ever
// renamed twice, and the process id keeps two writers from choosing one name.
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";
import { errorCode } from "../../runtime/core/descriptors.ts";
import { now } from "../clock.ts";
import { timeFormat } from "../formats/time.ts";
import type { SinkHost } from "../sinks/sink.ts";
import type { Rotation } from "./rotation.ts";

const stampOf = timeFormat("%Y%m%dT%H%M%S.%6fZ", { utc: true });
const STAMP = /\d{8}T\d{6}\.\d{6}Z-\d+/;
const SUFFIX = /\.gz(\.[\da-z]+\.tmp)?$/;

/** The old files of one log. */
export class Archives {
  /** Resolves when nothing is being compressed. */
  settled: Promise<void> = Promise.resolve();
  private readonly folder: string;
  private isQueued = false;
  private lastTime = 0;

  constructor(
    private readonly log: string,
    private readonly rotation: Rotation,
    private readonly host: SinkHost,
  ) {
    this.folder = path.resolve(rotation.archive ?? path.dirname(log));
    fs.mkdirSync(this.folder, { recursive: true });
    fs.accessSync(this.folder, fs.constants.W_OK);
    // The last run may have ended before it was done.
    this.compressSoon();
  }

  /** Moves the log here, unless another process just has. */
  add(inode: number): void {
    this.lastTime = Math.max(now(), this.lastTime + 0.002);
    const name = this.nameAt(`${stampOf(this.lastTime)}-${process.pid}`);
    fs.mkdirSync(this.folder, { recursive: true });
    try {
      if (fs.statSync(this.log).ino !== inode) return;
      move(this.log, path.join(this.folder, name));
    } catch (error) {
      if (errorCode(error) === "ENOENT") return;
      throw error;
    }
    try {
      for (const [, files] of this.list().slice(this.rotation.keep ?? Infinity)) remove(files);
    } catch (error) {
      this.host.fault("cannot remove an old file", error);
    }
    this.compressSoon();
  }

  private nameAt(stamp: string): string {
    const { name, ext } = path.parse(this.log);
    return `${name}.${stamp}${ext}`;
  }

  /** Newest first: the plain path of each, and the files that it has on disk. */
  private list(): [string, string[]][] {
    const archives = new Map<string, string[]>();
    for (const file of fs.readdirSync(this.folder).sort().reverse()) {
      const name = file.replace(SUFFIX, "");
      const stamp = STAMP.exec(name)?.[0];
      if (!stamp || name !== this.nameAt(stamp)) continue;
      const plain = path.join(this.folder, name);
      archives.set(plain, [...(archives.get(plain) ?? []), path.join(this.folder, file)]);
    }
    // A name from the future was made under another clock, and so before those made under this one.
    const horizon = path.join(this.folder, this.nameAt(stampOf(now() + 60_000)));
    return [...archives].sort(([a], [b]) => Number(a > horizon) - Number(b > horizon));
  }

  private compressSoon(): void {
    if (!this.rotation.gzip || this.isQueued) return;
    this.isQueued = true;
    this.settled = this.settled
      .then(async () => {
        this.isQueued = false;
        for (const [plain, files] of this.list().slice(this.rotation.keepPlain ?? 1)) {
          if (files.includes(plain)) await compress(plain);
          remove(files.filter((file) => file !== plain && file !== `${plain}.gz`));
        }
      })
      .catch((error) => this.host.fault("cannot compress an old file", error));
  }
}

function remove(files: string[]): void {
  for (const file of files) fs.rmSync(file, { force: true });
}

function move(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    // To another disk. Renaming first sends other writers to a new file.
    const aside = path.join(path.dirname(from), path.basename(to));
    fs.renameSync(from, aside);
    fs.copyFileSync(aside, to);
    fs.unlinkSync(aside);
  }
}

/** The plain file goes only once the other is whole, so the process may end at any point. */
async function compress(plain: string): Promise<void> {
  const temporary = `${plain}.gz.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    const { mode } = fs.statSync(plain);
    const target = fs.createWriteStream("", { fd: fs.openSync(temporary, "wx", mode) });
    await pipeline(fs.createReadStream(plain), zlib.createGzip(), target);
    if (!fs.existsSync(plain)) return;
    fs.renameSync(temporary, `${plain}.gz`);
    fs.unlinkSync(plain);
  } catch (error) {
    // Otherwise it grew too old meanwhile, or another process was quicker.
    if (errorCode(error) !== "ENOENT") throw error;
  } finally {
    remove([temporary]);
  }
}
