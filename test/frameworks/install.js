import { installPackages } from "../support/install-packages.js";
import { frameworksFolder } from "../tools/folder.js";

installPackages(
  import.meta.dirname,
  frameworksFolder,
  "the frameworks (Angular, Astro and others)",
);
