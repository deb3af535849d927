// The chart of the instructions that are executed after each pass.

/** @import { View } from "./types.js" */
import { stepOf } from "./data.js";
import { button, byId, element, fill, note } from "./dom.js";

/**
 * @param {number | undefined} before
 * @param {number | undefined} after
 */
function change(before, after) {
  if (after === undefined) return "not run at this step";
  if (!before || before === after) return after.toLocaleString("en");
  const percent = `${after > before ? "+" : "−"}${Math.abs(100 - (100 * after) / before).toFixed(1)}%`;
  return `${before.toLocaleString("en")} → ${after.toLocaleString("en")} (${percent})`;
}

/**
 * A bar is what the whole program executes, and its darker part what the function does.
 * @param {View} view
 * @param {(version: number) => void} choose
 */
export function showChart(view, choose) {
  const { run } = view.program;
  if (!run) return;
  const steps = view.track.versions.map((_, version) => stepOf(view.track, version));
  const own = view.track.versions.map(({ counts }) => counts?.reduce((a, b) => a + b, 0));
  const whole = steps.map((step) => run.totals[step?.number ?? 0]);
  const most = Math.max(1, ...[...own, ...whole].map((count) => count ?? 0));
  const bars = steps.map((step, version) => {
    const bar = button("bar", () => choose(version));
    bar.title = `${step?.pass ?? "front end"}: ${change(undefined, whole[version] ?? own[version])}`;
    bar.tabIndex = -1;
    bar.ariaCurrent = version === view.version ? "step" : null;
    bar.style.setProperty("--own", `${(100 * (own[version] ?? 0)) / most}%`);
    bar.style.setProperty("--whole", `${(100 * (whole[version] ?? 0)) / most}%`);
    return bar;
  });
  const now = view.version;
  const readings = [`${view.track.name} ${change(own[now - 1], own[now])}`];
  if (whole[now] !== undefined) readings.push(`program ${change(undefined, whole[now])}`);
  if (run.trap) readings.push(`it trapped: ${run.trap}`);
  fill(byId("chart"), [note(readings.join(" · ")), element("div", "bars", ...bars)]);
  byId("totals").textContent = run.after === null ? "" : change(run.totals[0], run.after);
  byId("chart-pane").hidden = false;
}
