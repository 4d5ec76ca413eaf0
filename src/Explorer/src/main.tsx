import { render } from "preact";
import { App } from "./app/App";
import type { PlotData } from "./plot/data";
import { Plot } from "./plot/Plot";
import { keepFocus } from "./state/focus";
import "./styles/base.css";
import "./styles/forms.css";
import "./styles/tables.css";
import "./styles/widgets.css";
import "./styles/workspace.css";

const root = document.getElementById("root");
const plot: PlotData | null = JSON.parse(document.getElementById("plot")?.textContent ?? "null");
if (plot) document.title = `${plot.title} · Coterie`;
if (root) keepFocus(root);
if (root) render(plot ? <Plot data={plot} /> : <App hasKeys={document.getElementById("has-keys") !== null} />, root);
