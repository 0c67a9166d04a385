import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { writeAtomically } from "../../src/project/files/write.ts";
import { Project } from "../support/project.ts";

const NEW = Buffer.from("new");

afterEach(() => vi.restoreAllMocks());

function setUp() {
  const project = new Project({ "a.ts": "old" });
  return { project, file: project.path("a.ts"), before: project.snapshot() };
}

const failing = (code: string) => () => {
  throw Object.assign(new Error(code), { code });
};

/** Makes the file seem to be another's, as only root could really do. */
function disown(file: string, id: "uid" | "gid") {
  const stats = fs.statSync(file);
  stats[id]++;
  vi.spyOn(fs, "statSync").mockReturnValueOnce(stats);
  return stats;
}

test.each([undefined, Buffer.from("old")])("the file is replaced whole (%#)", (expected) => {
  const { project, file, before } = setUp();
  fs.chmodSync(file, 0o754);
  const { mode, ino } = fs.statSync(file);
  writeAtomically(file, NEW, expected);
  expect(project.snapshot()).toEqual({ ...before, "a.ts": "new" });
  expect(fs.statSync(file).mode).toBe(mode);
  expect(fs.statSync(file).ino).not.toBe(ino);
});

test("a new file gets the usual mode", () => {
  const { project, file } = setUp();
  writeAtomically(project.path("b.ts"), NEW);
  expect(project.read("b.ts")).toBe("new");
  expect(fs.statSync(project.path("b.ts")).mode).toBe(fs.statSync(file).mode);
});

test("an edit of the same length, made during the write, is kept", () => {
  const { project, file, before } = setUp();
  vi.spyOn(fs, "fchmodSync").mockImplementationOnce(() => project.write("a.ts", "odd"));
  expect(() => writeAtomically(file, NEW, Buffer.from("old"))).toThrow("changed on disk");
  expect(project.snapshot()).toEqual({ ...before, "a.ts": "odd" });
});

// Root may write to any file, so the system's refusal is played.
test("a read-only file is not replaced", () => {
  const { project, file, before } = setUp();
  const access = vi.spyOn(fs, "accessSync").mockImplementationOnce(failing("EACCES"));
  expect(() => writeAtomically(file, NEW)).toThrow("EACCES");
  expect(access).toHaveBeenCalledWith(file, fs.constants.W_OK);
  expect(project.snapshot()).toEqual(before);
});

test.each([
  ["writeFileSync", "ENOSPC"],
  ["renameSync", "EXDEV"],
] as const)("when %s fails with %s, nothing is changed or left open", (step, code) => {
  const { project, file, before } = setUp();
  const open = vi.spyOn(fs, "openSync");
  vi.spyOn(fs, step).mockImplementationOnce(failing(code));
  expect(() => writeAtomically(file, NEW)).toThrow(code);
  expect(() => fs.fstatSync(open.mock.results[0].value)).toThrow("EBADF");
  expect(project.snapshot()).toEqual(before);
});

test("a failure is reported as it is when the temporary file has gone", () => {
  const { file } = setUp();
  vi.spyOn(fs, "renameSync").mockImplementationOnce((temporary) => {
    fs.rmSync(temporary);
    failing("EIO")();
  });
  expect(() => writeAtomically(file, NEW)).toThrow("EIO");
});

test.each(["uid", "gid"] as const)("another %s is kept", (id) => {
  const { file } = setUp();
  const { uid, gid } = disown(file, id);
  const chown = vi.spyOn(fs, "fchownSync").mockImplementationOnce(() => {});
  writeAtomically(file, NEW);
  expect(chown).toHaveBeenCalledWith(expect.any(Number), uid, gid);
});

test("where owners cannot be set, only one's own files are replaced", () => {
  const { project, file, before } = setUp();
  vi.spyOn(fs, "fchownSync").mockImplementation(failing("EPERM"));
  disown(file, "uid");
  expect(() => writeAtomically(file, NEW)).toThrow(
    expect.objectContaining({
      message: "belongs to another user or group, which a rewrite could not keep",
      cause: expect.objectContaining({ code: "EPERM" }),
    }),
  );
  expect(project.snapshot()).toEqual(before);
  writeAtomically(file, NEW);
  expect(project.read("a.ts")).toBe("new");
});

test("a file that is held for a moment is written after all, unless it changed meanwhile", () => {
  const { project, file } = setUp();
  const rename = vi.spyOn(fs, "renameSync").mockImplementationOnce(failing("EBUSY"));
  writeAtomically(file, NEW);
  expect(project.read("a.ts")).toBe("new");
  rename.mockImplementationOnce(() => (project.write("a.ts", "edited"), failing("EBUSY")()));
  expect(() => writeAtomically(file, Buffer.from("newer"), NEW)).toThrow("changed on disk");
});
