const CHUNK = 1 << 16;

/** Goes at the reader's pace, and stops when the reader has gone, as `head` does. */
export async function writeLines(
  stream: NodeJS.WritableStream,
  lines: Iterable<string>,
): Promise<void> {
  // A failure reaches the callback too. Its event comes later, so the listener then stays.
  const ignore = (): void => {};
  stream.on("error", ignore);
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK) continue;
    if (!(await send(stream, chunk))) return;
    chunk = "";
  }
  if (chunk === "" || (await send(stream, chunk))) stream.off("error", ignore);
}

function send(stream: NodeJS.WritableStream, chunk: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    stream.write(chunk, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve(true);
      // EIO comes from a terminal that was closed, and EOF from a pipe on Windows.
      else if (["EPIPE", "EIO", "EOF", "ECONNRESET"].includes(error.code ?? "")) resolve(false);
      else reject(error);
    });
  });
}
