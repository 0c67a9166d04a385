import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { repository } from "./project.ts";
import { rewrite } from "./rewrite.ts";

const root = path.join(repository, "test/fixtures");
const updating = process.env.UPDATE_FIXTURES === "1";

export const layouts = [
  { name: "output", keepLines: false },
  { name: "output.keep-lines", keepLines: true },
];

/** One folder `test/fixtures/<transform>/<what-it-shows>`. Its files: `test/fixtures/README.md`. */
class Fixture {
  readonly name: string;
  readonly file: string;
  readonly input: string;
  readonly supportFiles: string[];

  constructor(name: string) {
    const files = fs.readdirSync(path.join(root, name));
    const file = files.find((candidate) => candidate.startsWith("input."));
    if (!file) throw new Error(`test/fixtures/${name} has no input file`);
    this.name = name;
    this.file = file;
    this.input = this.read(file);
    this.supportFiles = files.filter(
      (other) => !/^(input|output|options|skipped|stdout|stderr)\./.test(other),
    );
  }

  has(file: string) {
    return fs.existsSync(path.join(root, this.name, file));
  }

  read(file: string) {
    return fs.readFileSync(path.join(root, this.name, file), "utf8");
  }

  wrap(source: string, keepLines: boolean) {
    const options = { ...JSON.parse(this.read("options.json")), keepLines };
    return rewrite(path.posix.dirname(this.name), source, options, { path: this.file });
  }

  unwrap(source: string) {
    const { code, skipped } = rewrite("unwrap", source, {}, { path: this.file });
    expect(skipped).toEqual([]);
    return code;
  }

  /** Compares with a stored file, which is written only under `UPDATE_FIXTURES=1`. */
  expectFile(file: string, actual: string) {
    const label = `test/fixtures/${this.name}/${file}`;
    if (updating) fs.writeFileSync(path.join(root, this.name, file), actual);
    if (!this.has(file)) throw new Error(`${label} is missing. UPDATE_FIXTURES=1 writes it.`);
    expect.soft(actual, label).toBe(this.read(file));
  }
}

const foldersIn = (folder: string) =>
  fs
    .readdirSync(path.join(root, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => path.posix.join(folder, entry.name));

/** `FIXTURES=add-trace/gen` keeps those whose name contains that text. */
export const fixtures = foldersIn(".")
  .flatMap(foldersIn)
  .filter((name) => name.includes(process.env.FIXTURES ?? ""))
  .map((name) => new Fixture(name));
