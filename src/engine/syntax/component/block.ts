import type { Span } from "../ast.ts";
import type { Tag } from "./tags.ts";

/** The text of one script in a component file. */
export interface Block extends Span {
  lang: "jsx" | "ts" | "tsx";
  /**
   * An `instance` runs for each use of the component, and shares a module with the `shared` block,
   * whose names it sees. Astro's `frontmatter` and each of its `client` scripts are modules apart.
   */
  role: "shared" | "instance" | "frontmatter" | "client";
}

const LANGUAGES = new Map<string, Block["lang"]>([
  ...["", "js", "jsx", "javascript", "babel"].map((name) => [name, "jsx"] as const),
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

/** Nothing for a script that is in another language, or in another file. */
export function blockOf({ attributes }: Tag, content: Span, role: Block["role"]): Block[] {
  const type = attributes.get("type")?.replace(/^(?:text|application)\/|^module$/, "");
  const lang = LANGUAGES.get(attributes.get("lang") ?? type ?? "");
  return lang && !attributes.has("src") ? [{ ...content, lang, role }] : [];
}

/** Whether the markup is in a language such as Pug. */
export const isOtherMarkup = ({ name, attributes }: Tag): boolean =>
  name === "template" && (attributes.get("lang") || "html") !== "html";
