// Brings a lesson to life: its cells, questions, panels and exercises.
import { Cell } from "./cell.js";
import { findAll } from "./dom.js";
import { Exercise } from "./exercise.js";
import { setUpForcesPanel } from "./forces-panel.js";
import { pageEvents } from "./page-code.js";
import { Panel } from "./panel.js";
import { setUpPrediction } from "./prediction.js";
import { python } from "./python.js";
import { setUpStabilityPanel } from "./stability-panel.js";

for (const element of findAll(document, ".swarmlab")) {
  const { cell, exercise, panel, forces, stability } = element.dataset;
  if (forces) setUpForcesPanel(element);
  if (stability) setUpStabilityPanel(element, JSON.parse(stability));
  if (cell) new Cell(element);
  if (exercise) new Exercise(element);
  if (panel) new Panel(element);
  // Python is a large download, so it waits for a sign that it will be wanted.
  for (const sign of cell || exercise || panel ? ["pointerenter", "focusin"] : []) {
    element.addEventListener(sign, () => python.start(), { once: true });
  }
}
for (const element of findAll(document, "[data-prediction]")) setUpPrediction(element);
pageEvents.dispatchEvent(new Event("change"));
