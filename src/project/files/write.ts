import fs from "node:fs";
import { sleep } from "../../runtime/core/descriptors.ts";
import { temporaryFileFor } from "./kinds.ts";

/** In milliseconds. All the pauses together are twice this. */
const LONGEST_PAUSE = 1280;

/**
 * Writes by renaming, so the file is always wholly old or wholly new. `file` is a real path, so
 * links to it stay. With `expected`, it is replaced only if it still holds those bytes.
 */
export function writeAtomically(file: string, bytes: Buffer, expected?: Buffer): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A rename would go through a read-only file.
  if (old) fs.accessSync(file, fs.constants.W_OK);
  const temporary = temporaryFileFor(file);
  const descriptor = fs.openSync(temporary, "wx", old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (old) copyOwnerAndMode(old, descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    whenFree(() => {
      if (expected && !fs.readFileSync(file).equals(expected)) {
        throw new Error("changed on disk since it was read, so it was not overwritten");
      }
      fs.renameSync(temporary, file);
    });
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** On Windows, a virus scanner or an indexer holds a file for a moment after it is written. */
function whenFree(replace: () => void): void {
  const isHeld = process.platform === "win32" ? /^E(?:BUSY|PERM|ACCES)$/ : /^EBUSY$/;
  for (let pause = 5; ; pause *= 2) {
    try {
      return replace();
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (pause > LONGEST_PAUSE || !isHeld.test(code)) throw error;
      sleep(pause);
    }
  }
}

function copyOwnerAndMode(old: fs.Stats, descriptor: number): void {
  const { uid, gid } = fs.fstatSync(descriptor);
  try {
    if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
  } catch (cause) {
    throw new Error("belongs to another user or group, which a rewrite could not keep", { cause });
  }
  // After the owner, because changing that clears the set-user-ID bit.
  fs.fchmodSync(descriptor, old.mode & 0o7777);
}
