// The frame around a picture of the whole network, and what pointer and keyboard do in it.

function createCanvasView(host) {
  const view = {
    host,
    frame: element("div", "drawing-frame"),
    canvas: Object.assign(element("canvas", "drawing-surface"), { role: "img", tabIndex: 0 }),
    tip: Object.assign(element("div", "drawing-tip"), { hidden: true }),
    outside: Object.assign(element("button", "drawing-outside"), { hidden: true, onclick: showAll }),
    legend: element("div", "drawing-legend"),
  };
  const bar = element("div", "drawing-buttons");
  const actions = [["+", "Zoom in", () => zoomAt(view, 1.6)], ["−", "Zoom out", () => zoomAt(view, 1 / 1.6)], ["↺", "Show all", showAll]];
  for (const [symbol, title, onclick] of actions) {
    bar.append(Object.assign(element("button", "", symbol), { title, ariaLabel: title, onclick }));
  }
  bar.append(...drawingTools(host, (scale) => drawNetwork(view, scale)));
  view.frame.append(view.canvas, bar, view.outside, view.tip);
  host.append(view.frame, view.legend);
  followPointer(view);
  followKeys(view.canvas, (dx, dy) => view.still && panBy(view, dx, dy), (factor) => view.still && zoomAt(view, factor));
  new ResizeObserver(() => view.size !== (view.size = `${view.frame.clientWidth} ${view.frame.clientHeight}`) && redraw(view))
    .observe(view.frame);
  // A change of theme sends no event.
  const timer = setInterval(() => {
    if (!host.isConnected) {
      clearInterval(timer);
      stage.views.delete(view);
    } else if (view.theme && view.theme.name !== getComputedStyle(host).color) {
      view.theme = null;
      redraw(view);
    }
  }, 700);
  return view;
}

function moveCamera(change) {
  stage.camera = { ...stage.camera, ...change, isOpening: false };
  cancelAnimationFrame(stage.nextFrame);
  stage.nextFrame = requestAnimationFrame(() => {
    const views = [...stage.views].filter((view) => stage.camera && view.still && view.stillCamera !== stage.camera);
    const isQuick = views.reduce((sum, view) => sum + view.cost, 0) < SMOOTH_MS;
    views.forEach(isQuick ? redraw : showStill);
    clearTimeout(stage.atRest);
    if (!isQuick) stage.atRest = setTimeout(() => views.forEach(redraw), 150);
  });
}

function showAll() {
  moveCamera(wholeCamera(stage.geometry));
}

function panBy(view, dx, dy) {
  const { scale } = projection(view);
  moveCamera({ x: stage.camera.x - dx / scale, y: stage.camera.y - dy / scale });
}

// The point under the pointer stays where it is; or else the chosen node, if in sight, or the middle.
function zoomAt(view, factor, event = null) {
  const { width, height, scale, left, top } = projection(view), { x, y } = stage.camera, { chosen } = view.picture;
  const pointOf = (node) => [...view.geometry.points.subarray(2 * node, 2 * node + 2)];
  const isInSight = ([px, py]) => isInside([left + scale * px, top + scale * py], [0, width, 0, height]);
  const [fixedX, fixedY] = event ? [(event.offsetX - left) / scale, (event.offsetY - top) / scale]
    : chosen !== null && isInSight(pointOf(chosen)) ? pointOf(chosen) : [x, y];
  const zoom = Math.min(Math.max(stage.camera.zoom * factor, 0.5), 2000);
  const shift = 1 - stage.camera.zoom / zoom;
  moveCamera({ zoom, x: x + (fixedX - x) * shift, y: y + (fixedY - y) * shift });
}

function followPointer(view) {
  const { canvas, tip } = view;
  let pressed = null, last = null;
  canvas.onpointerdown = (event) => {
    if (event.button || !event.isPrimary || !view.still) return;
    pressed = last = event;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!last) return view.still && showNodeTip(view, event);
    if (!event.isPrimary || (pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) < 5)) return;
    panBy(view, event.x - last.x, event.y - last.y);
    [pressed, last, tip.hidden] = [null, event, true];
  };
  canvas.onpointerup = (event) => {
    const target = pressed && targetUnder(view, event);
    if (target === null || !view.onClick) return;
    view.onClick(target);
    if (target.pair) return;
    view.picture.chosen = target; // the ring need not wait for the server
    redraw(view);
  };
  canvas.onlostpointercapture = () => (pressed = last = null);
  canvas.onpointerleave = () => (tip.hidden = true);
  canvas.ondblclick = (event) => view.still && zoomAt(view, 2, event);
  // A plain wheel scrolls the page; with Ctrl, as a pinch, or in full screen, it zooms.
  canvas.addEventListener("wheel", (event) => {
    if (!view.still || !(event.ctrlKey || document.fullscreenElement)) return;
    event.preventDefault();
    tip.hidden = true;
    zoomAt(view, Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 100), event);
  }, { passive: false });
}

// The topmost node under the pointer, or else the nearest within a finger's reach, or -1.
function nodeAt({ order, xs, ys, radii, picture }, { offsetX, offsetY }) {
  let nearest = -1, least = picture.ofEdges ? 2 : 8;
  for (const i of order) {
    const gap = Math.max(0, Math.sqrt((xs[i] - offsetX) ** 2 + (ys[i] - offsetY) ** 2) - radii[i]);
    if (gap <= least) [nearest, least] = [i, gap];
  }
  return nearest;
}

// A node's index, or else a marked edge or, where edges fail, any other; or null.
function targetUnder(view, event) {
  const node = nodeAt(view, event), { picture, xs, ys } = view;
  if (node >= 0) return node;
  const others = (visit) => picture.ofEdges && eachEdge(view.geometry, visit);
  return edgeNear({ x: event.offsetX, y: event.offsetY }, (i) => ({ x: xs[i], y: ys[i] }), 1, picture.lines, others);
}

function showNodeTip(view, event) {
  const target = targetUnder(view, event), { tip, frame } = view, { offsetX: x, offsetY: y } = event;
  view.canvas.style.cursor = target === null || !view.onClick ? "grab" : "pointer";
  tip.hidden = target === null;
  if (tip.hidden) return;
  const lines = !target.pair ? describeNode(view, target)
    : target.tip?.split("\n") ?? [target.pair.map((i) => view.geometry.names[i]).join(" – ")];
  tip.replaceChildren(...[...lines].map((line) => element("div", "", line)));
  const fitsRight = x + 14 + tip.offsetWidth < frame.clientWidth;
  tip.style.left = `${Math.max(0, fitsRight ? x + 14 : x - 14 - tip.offsetWidth)}px`;
  tip.style.top = `${Math.max(0, Math.min(y + 14, frame.clientHeight - tip.offsetHeight))}px`;
}
