import path from "node:path";
import type { FileContext } from "../../engine/index.ts";
import { entriesOf, isFile, nearest, textOf } from "../files/paths.ts";
import { manifestIn } from "./package.ts";

type Settings = NonNullable<FileContext["prettier"]>;

const CONFIG_NAME = /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.[cm]?[jt]s)$/;
const LINT_CONFIG_NAME = /^(?:\.eslintrc|eslint\.config\.)/;

const nearestConfig = nearest((folder) => {
  const inline = manifestIn(folder)?.prettier;
  if (inline) return settingsIn(JSON.stringify(inline));
  const config = entriesOf(folder).find(({ name }) => CONFIG_NAME.test(name));
  return config && settingsIn(textOf(path.join(folder, config.name)) ?? "");
});

const nearestInstall = nearest((folder): Settings | undefined => {
  const manifest = manifestIn(folder);
  const isListed = manifest?.devDependencies?.prettier ?? manifest?.dependencies?.prettier;
  // A shared lint config may bring it along.
  const isBrought = (): boolean =>
    entriesOf(folder).some(({ name }) => LINT_CONFIG_NAME.test(name)) &&
    isFile(path.join(folder, "node_modules/prettier/package.json"));
  return isListed || (manifest && isBrought()) ? {} : undefined;
});

export function prettierSettingsFor(file: string): Settings | undefined {
  return nearestConfig(path.dirname(file)) ?? nearestInstall(path.dirname(file));
}

/** Reads JSON, YAML, TOML and JavaScript alike, and runs none. A miss only affects layout. */
function settingsIn(config: string): Settings {
  const general = config.replace(/^\s*(?:\/\/|#).*|\boverrides["']?\s*:\s*\[[^]*\]/gm, "");
  const [own] = general.split(/^(?:overrides:|\[\[overrides)/m);
  const width = /\bprintWidth["']?\s*[:=]\s*(\d+)/.exec(own)?.[1];
  const comma = /\btrailingComma["']?\s*[:=]\s*["']?(all|es5|none)/.exec(own)?.[1];
  const flags = own.matchAll(/\b(singleQuote|semi|bracketSpacing)["']?\s*[:=]\s*(true|false)/g);
  return {
    ...Object.fromEntries([...flags].map(([, key, value]) => [key, value === "true"])),
    ...(width && { printWidth: Number(width) }),
    ...(comma && { trailingComma: comma as Settings["trailingComma"] }),
  };
}
