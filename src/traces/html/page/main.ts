import { showDetails } from "./details.ts";
import { byId } from "./dom.ts";
import { offerHelp, offerSplitter, offerTabs, offerThemes } from "./frame.ts";
import { showFunctions } from "./functions.ts";
import { offerJumps, showNotice, showTotals } from "./header.ts";
import { FUNCTION_PREFIX, Search } from "./search.ts";
import { type Found, type Selection, Signal, type State } from "./state.ts";
import { offerTests } from "./tests.ts";
import { Timeline } from "./timeline.ts";
import { loadTrace } from "./trace.ts";
import { Tree } from "./tree.ts";

async function main(): Promise<void> {
  const state: State = {
    selection: new Signal<Selection | undefined>(undefined),
    found: new Signal<Found | undefined>(undefined),
    tests: new Signal<State["tests"]["value"]>(undefined),
    dark: new Signal(false),
  };
  offerThemes(state);
  offerHelp();
  byId("title").textContent = byId("title").title = document.title;

  const trace = await loadTrace();
  showTotals(trace);
  showNotice(trace);
  const search = new Search(trace, state);
  offerTabs(state, () =>
    showFunctions(trace.summary.functions, (name) => search.find(FUNCTION_PREFIX + name)),
  );
  offerTests(trace, state);
  offerJumps(trace, state);
  offerSplitter();
  new Timeline(trace, state);
  new Tree(trace, state);
  showDetails(trace, state);
  byId("tree").focus();
}

main()
  .catch((error) => (byId("notice").textContent = `This page cannot show its trace: ${error}`))
  .finally(() => (byId("main").ariaBusy = "false"));
