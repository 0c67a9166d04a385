import path from "node:path";
import type { FileContext } from "../../engine/index.ts";
import { entriesOf, nearest, textOf } from "../files/paths.ts";
import { manifestIn } from "./package.ts";

type Settings = NonNullable<FileContext["prettier"]>;

const CONFIG_NAME = /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.[cm]?[jt]s)$/;

const nearestConfig = nearest((folder) => {
  const inline = manifestIn(folder)?.prettier;
  if (inline) return settingsIn(JSON.stringify(inline));
  const config = entriesOf(folder).find(({ name }) => CONFIG_NAME.test(name));
  return config && settingsIn(textOf(path.join(folder, config.name)) ?? "");
});

const nearestInstall = nearest((folder): Settings | undefined => {
  const manifest = manifestIn(folder);
  return (manifest?.devDependencies?.prettier ?? manifest?.dependencies?.prettier) ? {} : undefined;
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
  return {
    ...(width && { printWidth: Number(width) }),
    ...(comma && { trailingComma: comma as Settings["trailingComma"] }),
  };
}
