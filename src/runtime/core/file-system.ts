/* eslint-disable no-var -- see index.ts */
// The host's own file functions, whatever a test has put in their place, and whenever it did.
import { builtinModule, host } from "./host.ts";

export interface FileSystem {
  openSync(path: string, flags: "a" | "r"): number;
  closeSync(fd: number): void;
  mkdirSync(path: string, options: { recursive: true }): unknown;
  readSync(fd: number, bytes: Uint8Array, offset: number, length: number, position: null): number;
  writeSync(fd: number, data: string | Uint8Array, offset?: number): number;
}

export interface BufferClass {
  from(text: string): Uint8Array;
  byteLength(text: string): number;
}

/** What Node's `fs` calls in its turn. */
interface FileBinding {
  open(path: string, flags: number, mode: number): number;
  close(fd: number): void;
  mkdir(path: string, mode: number, recursive: boolean): unknown;
  read(fd: number, bytes: Uint8Array, offset: number, length: number, position: number): number;
  writeBuffers(fd: number, chunks: Uint8Array[], position: null): number;
  /** While this is set, mock-fs takes every call. */
  _mockedBinding?: unknown;
}

type FileFunction = (a: never, b: never, c: never, d: never, e: never) => unknown;

var ownFileSystem: FileSystem | null | undefined;
var bufferClass: BufferClass | undefined;

export function hostBuffer(): BufferClass | undefined {
  return (bufferClass ??= builtinModule<{ Buffer: BufferClass }>("buffer")?.Buffer);
}

/** A copy, so that a test which replaces the functions of `fs` later does not see the runtime. */
export function fileSystem(): FileSystem | null {
  if (ownFileSystem !== undefined) return ownFileSystem;
  const fs = builtinModule<FileSystem>("fs");
  if (!fs?.writeSync || !hostBuffer()) return (ownFileSystem = null);
  const { openSync, closeSync, mkdirSync, readSync, writeSync } = fs;
  const copy: FileSystem = { openSync, closeSync, mkdirSync, readSync, writeSync };
  const binding = fileBinding();
  if (binding) avoidStandIns(copy, binding);
  return (ownFileSystem = copy);
}

/** Nothing in other hosts, or where asking would warn, as under `--pending-deprecation`. */
function fileBinding(): FileBinding | undefined {
  try {
    const process = host().process!;
    const isNodes = /\binternalBinding\(/.test(Function.prototype.toString.call(process.binding));
    return isNodes ? (process.binding!("fs") as FileBinding) : undefined;
  } catch {
    return undefined;
  }
}

/** The binding is no public interface, so it is called only for a function that was replaced. */
function avoidStandIns(fs: Record<keyof FileSystem, FileFunction>, binding: FileBinding): void {
  const direct = fileSystemOn(binding);
  for (const name of Object.keys(fs) as Array<keyof FileSystem>) {
    const text = typeof fs[name] === "function" ? Function.prototype.toString.call(fs[name]) : "";
    fs[name] = pastMockFs(/\bbinding\.\w+\(/.test(text) ? fs[name] : direct[name], binding);
  }
}

function fileSystemOn(binding: FileBinding): FileSystem {
  return {
    openSync(path, flags) {
      const { O_APPEND, O_CREAT, O_WRONLY } = builtinModule<Record<string, number>>("constants")!;
      return binding.open(path, flags === "a" ? O_APPEND! | O_CREAT! | O_WRONLY! : 0, 0o666);
    },
    closeSync(fd) {
      binding.close(fd);
    },
    mkdirSync(path) {
      return binding.mkdir(path, 0o777, true);
    },
    readSync(fd, bytes, offset, length) {
      return binding.read(fd, bytes, offset, length, -1);
    },
    writeSync(fd, data, offset) {
      const bytes = typeof data === "string" ? bufferClass!.from(data) : data.subarray(offset);
      return binding.writeBuffers(fd, [bytes], null);
    },
  };
}

function pastMockFs(work: FileFunction, binding: FileBinding): FileFunction {
  return (a, b, c, d, e) => {
    const mocked = binding._mockedBinding;
    if (!mocked) return work(a, b, c, d, e);
    binding._mockedBinding = undefined;
    try {
      return work(a, b, c, d, e);
    } finally {
      binding._mockedBinding = mocked;
    }
  };
}
