import { packagesIn } from "../support/packages.ts";
import { frameworksFolder } from "../tools/folder.js";

export const { load: requireFramework, link: linkFrameworks } = packagesIn(
  frameworksFolder,
  "test/frameworks/install.js",
);
