// Shows the slider's step in the residual picture at once, from the data of timeline.py. The
// server's own picture of that step follows, with the rest of the page.

const SLIDER = ".st-key-choice-step";

function sliderStep() {
  const thumb = document.querySelector(`${SLIDER} :is(input[type=range], [role=slider])`);
  return thumb && Number(thumb.ariaValueNow ?? thumb.value);
}

// The step to show in place of the one that `data` is of; null if they are the same.
function stepFor(data, host) {
  const { timeline } = replayer, step = timeline && data.timeline === timeline.id ? sliderStep() : null;
  const isAhead = step !== null && step !== data.step && step < timeline.alcc.length;
  host.dataset.ahead = isAhead ? `Step ${step.toLocaleString("en")}: ALCC ${timeline.alcc[step].toFixed(4)}` : "";
  return isAhead ? step : null;
}

function eachChange(step, visit) {
  const { steps, nodes } = replayer.timeline;
  for (let row = 0; row < steps.length && steps[row] <= step; row++) visit(nodes[row], row);
}

const common = (step) => ({
  description: `The network after ${step.toLocaleString("en")} removal${step === 1 ? "" : "s"}`,
  lines: replayer.timeline.lines.filter(({ rank }) => rank <= step),
});

function movePicture(picture, step) {
  const { timeline } = replayer;
  for (const name of ["marks", "shades", "degrees", "lcc"]) {
    if (name === "degrees") picture[name] = Uint32Array.from(picture[name]); // a hub may come back
    eachChange(step, (node, row) => (picture[name][node] = timeline[name][row]));
  }
  Object.assign(picture, common(step), { failed: timeline.failed.slice(0, step) });
}

function movedDrawing(data, step) {
  const { marks, shades, markStyles, palette, nFaded, edges, rows, failed } = replayer.timeline;
  const nodes = [...data.nodes], hasFailed = new Set(failed.slice(0, step));
  eachChange(step, (node, row) => {
    const { shape, colour, gone } = markStyles[marks[row]], faded = !marks[row] && shades[row] < nFaded;
    nodes[node] = { ...nodes[node], shape, gone, faded, fill: colour || palette[shades[row]] };
  });
  const isLeft = ({ id, from, to }) => !(nodes[from].gone || nodes[to].gone || hasFailed.has(rows[id]));
  return { ...data, ...common(step), nodes, edges: edges.filter(isLeft) };
}

const replayer = (globalThis.replayer ??= { stepFor, movePicture, movedDrawing });

function loadTimeline(timeline) {
  const show = () => document.querySelectorAll(".drawing").forEach((host) => host.showStep?.());
  if (replayer.timeline?.id !== timeline.id) replayer.timeline = timeline;
  replayer.watcher?.disconnect();
  replayer.watcher = new MutationObserver(() => {
    if (replayer.step !== (replayer.step = sliderStep())) show();
  });
  const slider = document.querySelector(SLIDER);
  if (slider) replayer.watcher.observe(slider, { subtree: true, attributes: true });
}
