// Plays a recorded run on the front page. It needs no Python.
import { Viewer } from "../../../swarmlab/plot/viewer/page/viewer.js";
import { findAll, prefersStillness } from "./dom.js";
import { VIEWER_CSS } from "./picture.js";

const [host] = findAll(document, "#front-swarm");
const { run } = await (await fetch(new URL("runs/front.json", import.meta.url))).json();
const viewer = new Viewer(host, VIEWER_CSS, { loop: true });
viewer.show([run]);
if (prefersStillness()) viewer.pauseAt(8, { wholePaths: true });
else viewer.play(true);
