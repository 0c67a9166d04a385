import { findNode, NODES } from "../support/find-node.js";
import { installPackages } from "../support/install-packages.js";
import { toolsFolder } from "./folder.js";

installPackages(import.meta.dirname, toolsFolder, "the test tools (Bun, Deno, Jest and others)");

// Now, and not within some test's time limit.
for (const major of Object.keys(NODES)) findNode(Number(major));
