/** The options are wrong, so no file may be written. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** One file cannot be rewritten and stays as it is. The message starts with `path:line:column`. */
export class FileError extends Error {
  override name = "FileError";

  constructor(path: string, cause: string, at?: { line: number; column: number }) {
    super(`${path}${at ? `:${at.line}:${at.column}` : ""}: ${cause}`);
  }
}
