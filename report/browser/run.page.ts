// The script of a box run's page.
import type { RunData } from "../run/data.js";
import { embeddedData } from "./dom.js";
import { budgetPanel } from "./run/budget-panel.js";
import { conditionPanel } from "./run/condition-panel.js";
import { particlePanel } from "./run/particle-panel.js";
import { seriesPanel } from "./run/series-panel.js";
import { createRunView } from "./run/view.js";
import { unpack } from "./unpack.js";

void unpack(embeddedData()).then((data) => {
  const view = createRunView(data as RunData);
  seriesPanel(view, budgetPanel(view));
  particlePanel(view);
  conditionPanel(view);
  document.body.dataset.ready = "";
});
