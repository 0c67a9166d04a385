const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "not permitted",
  ENOENT: "no such file",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  EFBIG: "the file would be larger than the system allows",
};

/** The cause in a few words, without a stack trace or the name of a temporary file. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code = "" } = error as NodeJS.ErrnoException;
  return code in CAUSES ? `${CAUSES[code]} (${code})` : error.message;
}
