export const ADD = `// Größe
export function add(a: number, b: number): number {
  const sum = a + b;

  return sum;
}
add(1, 2);
`;

export const ADD_TRACE = "[+] Entering add(a = 1, b = 2)\n[-] Exiting add = 3\n";

/** A module with one function, which is both TypeScript and JavaScript. */
export const moduleWith = (name: string) => `export function ${name}() {\n  return 1;\n}\n`;

export const SAVED_AS = {
  CRLF: Buffer.from(ADD.replaceAll("\n", "\r\n")),
  "a BOM": Buffer.from(`\uFEFF${ADD}`),
  "no final newline": Buffer.from(ADD.trimEnd()),
  "Latin-1": Buffer.from(ADD, "latin1"),
  "Latin-1 beside UTF-8": Buffer.concat([
    Buffer.from("// é\n", "latin1"),
    Buffer.from(`${ADD}export const größe = "\uE000";\n`),
  ]),
  "UTF-16 LE": Buffer.from(`\uFEFF${ADD}`, "utf16le"),
  "UTF-16 BE": Buffer.from(`\uFEFF${ADD}`, "utf16le").swap16(),
};
