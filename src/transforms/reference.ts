import type { Reference } from "../engine/index.ts";

export interface ParsedReference extends Reference {
  /** Its arguments with their parentheses, as code. */
  call?: string;
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const REFERENCE = new RegExp(String.raw`^(?:([^#]+)#)?(${NAME}(?:\.${NAME})*)(\([^]*\))?$`, "u");

/** `./src/hooks.ts#retry(3)`, `some-package#name` or `console` */
export function parseReference(text: string): ParsedReference | undefined {
  const [, module, name, call] = REFERENCE.exec(text.trim()) ?? [];
  if (name === undefined) return undefined;
  const local = /^(?:\.\.?[/\\]|\/|[A-Za-z]:[/\\])/.test(module ?? "");
  if (module !== undefined && !local && !/^[\w@][\w@:./~-]*(?<!\.)$/.test(module)) return undefined;
  return { module, name, local, call };
}
