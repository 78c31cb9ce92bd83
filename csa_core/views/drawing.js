// Shows the data from drawing.py with vis-network. Users' text reaches the page only through
// textContent and the canvas, never as HTML.

// Draws into `host`, or updates the drawing that is there. Drawings of one `group` pan and
// zoom together. `onClick` receives the index of a clicked node.
function renderDrawing(host, data, { height = 440, group = "", onClick = null } = {}) {
  const view = (host.drawing ??= createView(host));
  Object.assign(view, { data, onClick });
  host.dataset.group = group;
  view.frame.style.height = `min(${height}px, 100vw)`;
  view.surface.setAttribute("aria-label", data.description);
  if (view.options !== data.options) view.network.setOptions(JSON.parse(data.options));
  view.options = data.options;

  const outline = data.nodes.map((node) => [node.x, node.y]).join();
  const moved = outline !== view.outline;
  if (moved) [view.edges, view.nodes].forEach((items) => items.clear());
  view.outline = outline;
  const hideEdges = new Set(view.edges.getIds());
  const isSame = (edge) => ["from", "to"].every((end) => view.edges.get(edge.id)?.[end] === edge[end]);
  data.edges.forEach((edge) => hideEdges.delete(edge.id));
  view.edges.remove([...hideEdges]);
  view.nodes.update(data.nodes.map(visNode).filter((node) => view.nodes.get(node.id)?.look !== node.look));
  view.edges.update(data.edges.filter((edge) => !isSame(edge)));

  view.legend.replaceChildren(...data.legend.map((key) => legendEntry(key, data.scale)));
  view.tip.hidden = true;
  showNodeButtons(view);
  if (moved) {
    view.clicks = [];
    view.sides = data.labelSize ? data.nodes.map((node) => freestSide(node, data)) : [];
  }
  if (moved) fit(view);
  view.network.redraw();
  if (view.awaited && data.turn !== view.awaited.turn) sendNextClick(view);
}

// A click sent while the one before is still under way would replace it. So each click waits
// until the data's `turn`, which counts the clicks handled, has moved on.
function clickNode(view, index) {
  view.clicks.push(index);
  if (!view.awaited) sendNextClick(view);
}

function sendNextClick(view) {
  clearTimeout(view.awaited?.timer);
  view.awaited = null;
  if (!view.clicks.length || !view.onClick) return;
  view.awaited = { turn: view.data.turn, timer: setTimeout(() => sendNextClick(view), 5000) };
  view.onClick(view.clicks.shift());
}

// The buttons outlive an update, so that the keyboard's focus stays where it is.
function showNodeButtons(view) {
  const nodes = view.onClick ? view.data.nodes.filter((node) => node.button) : [];
  const texts = JSON.stringify(nodes.map((node) => [node.id, node.button]));
  if (texts !== view.buttonTexts) {
    view.buttons = nodes.map((node) =>
      Object.assign(element("button", "", node.button), { onclick: () => clickNode(view, node.id) }));
    view.keyboard.replaceChildren(...(nodes.length ? ["By keyboard:", ...view.buttons] : []));
  }
  view.buttonTexts = texts;
  nodes.forEach((node, i) => (view.buttons[i].ariaPressed = String(node.gone)));
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function visNode({ id, x, y, size, shape, fill, gone }, _, nodes) {
  return {
    id, x, y, size, shape,
    look: [size, shape, fill, gone].join(),
    color: { background: gone ? "rgba(0,0,0,0)" : fill, border: gone ? fill : "#7c828a" },
    borderWidth: gone || nodes.length < 100 ? 1.5 : 0.6,
    shapeProperties: { borderDashes: gone ? [3, 3] : false },
  };
}

function legendEntry({ text, symbol, colour }, scale) {
  const entry = element("span", "drawing-key");
  const swatch = element("span", symbol ? "drawing-symbol" : "drawing-scale", symbol);
  if (symbol) swatch.style.color = colour;
  else swatch.style.background = `linear-gradient(to right, ${scale.join()})`;
  entry.append(...(symbol ? [swatch, text] : [`${text} 0`, swatch, "1"]));
  return entry;
}

function createView(host) {
  const view = {
    host,
    frame: element("div", "drawing-frame"),
    surface: element("div", "drawing-surface"),
    tip: element("div", "drawing-tip"),
    legend: element("div", "drawing-legend"),
    keyboard: Object.assign(element("div", "drawing-keyboard"), { role: "group", ariaLabel: "Nodes" }),
    sides: [],
    nodes: new vis.DataSet(),
    edges: new vis.DataSet(),
  };
  host.classList.add("drawing");
  view.surface.setAttribute("role", "img");
  view.frame.append(view.surface, zoomButtons(view), view.tip);
  host.append(view.frame, view.legend, view.keyboard);
  const items = { nodes: view.nodes, edges: view.edges };
  view.network = new vis.Network(view.surface, items, { physics: false, autoResize: false });
  view.network.on("afterDrawing", (context) => drawLabels(view, context));
  view.network.on("dragging", () => share(view));
  // The library's own click event misses a press that lasts over a quarter of a second.
  view.surface.addEventListener("pointerdown", (e) => (view.pressed = e), true);
  view.surface.addEventListener("pointerup", (e) => {
    const { pressed } = view, point = { x: e.offsetX, y: e.offsetY };
    view.pressed = null;
    if (!pressed || e.button || Math.hypot(e.x - pressed.x, e.y - pressed.y) > 9) return;
    const node = nodeNear(view, point);
    if (node && view.onClick) clickNode(view, node.id);
    else showTip(view, point);
  }, true);
  view.surface.addEventListener("mousemove", (e) => showTip(view, { x: e.offsetX, y: e.offsetY }));
  view.surface.addEventListener("mouseleave", () => (view.tip.hidden = true));
  // A plain wheel scrolls the page; with Ctrl, or as a pinch, it zooms.
  view.frame.addEventListener("wheel", (event) => {
    event.stopPropagation();
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(view, event.deltaY < 0 ? 1.15 : 1 / 1.15);
  }, { capture: true, passive: false });
  new ResizeObserver(() => fit(view)).observe(view.frame);
  followTheme(view);
  return view;
}

// A change of theme sends no event, and the labels are painted in the text's colour.
function followTheme(view) {
  const timer = setInterval(() => {
    if (!view.host.isConnected) {
      clearInterval(timer);
      view.network.destroy();
      view.host.replaceChildren();
      delete view.host.drawing;
    } else if (view.ink !== getComputedStyle(view.host).color) view.network.redraw();
  }, 700);
}

function zoomButtons(view) {
  const bar = element("div", "drawing-buttons");
  const actions = [
    ["+", "Zoom in", () => zoom(view, 1.5)],
    ["−", "Zoom out", () => zoom(view, 1 / 1.5)],
    ["↺", "Show all", () => { fit(view); share(view); }],
  ];
  for (const [symbol, title, onclick] of actions) {
    bar.append(Object.assign(element("button", "", symbol), { title, ariaLabel: title, onclick }));
  }
  bar.append(...drawingTools(view.host));
  return bar;
}

function fit(view) {
  const { clientWidth, clientHeight } = view.frame;
  if (!view.data || !clientWidth || !view.host.drawing) return;
  view.network.setSize("100%", "100%");
  const [width, height] = ["x", "y"].map((axis) => Math.max(...view.data.nodes.map((n) => n[axis])));
  const { nodes, labelSize } = view.data;
  const margin = Math.min(nodes.length < 40 && nodes.some((node) => node.text) ? 110 : 60, 0.18 * clientWidth);
  const [across, down] = labelSize ? [Math.min(10 * labelSize, 0.3 * clientWidth), 7.5 * labelSize] : [margin, margin];
  const scale = Math.min((clientWidth - across) / (width || 1), (clientHeight - down) / (height || 1), 1.6);
  view.network.moveTo({ position: { x: width / 2, y: height / 2 + (labelSize ? 0 : 8) }, scale });
}

function zoom(view, factor) {
  view.network.moveTo({ scale: view.network.getScale() * factor });
  share(view);
}

function share({ host, network }) {
  if (!host.dataset.group) return;
  for (const other of document.querySelectorAll(".drawing")) {
    if (other === host || other.dataset.group !== host.dataset.group) continue;
    other.drawing?.network.moveTo({ position: network.getViewPosition(), scale: network.getScale() });
  }
}

// The nearest node within a finger's reach, so that small ones are easy to hit.
function nodeNear({ network, data }, point) {
  const { x, y } = network.DOMtoCanvas(point);
  let nearest = null, least = 8 / network.getScale();
  for (const node of data.nodes) {
    const gap = Math.hypot(node.x - x, node.y - y) - node.size;
    if (gap < least) [nearest, least] = [node, gap];
  }
  return nearest;
}

function showTip(view, point) {
  const node = nodeNear(view, point), { tip, frame } = view;
  view.surface.style.cursor = node && view.onClick ? "pointer" : "";
  tip.hidden = !node?.tip;
  if (tip.hidden) return;
  tip.replaceChildren(...node.tip.split("\n").map((line) => element("div", "", line)));
  const flip = point.y + 16 + tip.offsetHeight > frame.clientHeight;
  tip.style.left = `${Math.max(0, Math.min(point.x + 12, frame.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${Math.max(0, flip ? point.y - 12 - tip.offsetHeight : point.y + 16)}px`;
}

// The direction from a node that is clear of other nodes and farthest from its edges.
function freestSide(node, { nodes, edges }) {
  const ends = edges.flatMap(({ from, to }) => (from === node.id ? [to] : to === node.id ? [from] : []));
  const taken = ends.map((end) => Math.atan2(nodes[end].y - node.y, nodes[end].x - node.x));
  const isBlocked = (angle) => nodes.some(({ x, y, size }) => 2.2 * size > Math.hypot(
    node.x + 2.6 * node.size * Math.cos(angle) - x, node.y + 2.6 * node.size * Math.sin(angle) - y));
  const room = (angle) =>
    Math.min(1.2, ...taken.map((other) => Math.acos(Math.cos(angle - other)))) - 2 * isBlocked(angle);
  const angles = [2, 6, 1, 3, 5, 7, 0, 4].map((eighth) => (eighth * Math.PI) / 4);
  const best = angles.reduce((a, b) => (room(b) > room(a) + 0.01 ? b : a));
  return { x: Math.cos(best), y: Math.sin(best) };
}

function drawInside(node, context, font, ink) {
  const [red, green, blue] = node.fill.match(/\w\w/g).map((hex) => parseInt(hex, 16));
  const onFill = 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? "#14181f" : "#fff";
  context.font = `700 ${node.size * (node.inside.length > 2 ? 0.9 : 1.1)}px ${font}`;
  context.fillStyle = node.gone ? ink : onFill;
  context.fillText(node.inside, node.x, node.y + 0.05 * node.size, 1.8 * node.size);
}

const LABEL_SIDES = [{ x: 0, y: 1 }, { x: 0, y: -1 }];
const overlap = (a, b) => a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3];

// Labels keep one size at any zoom, below or above, where they hide fewer nodes. Ranked nodes are
// labelled first, and a label that would cover another waits until zooming in makes room for it.
function drawLabels(view, context) {
  if (!view.data) return;
  const style = getComputedStyle(view.host), scale = view.network.getScale();
  const { nodes, labelSize } = view.data, few = labelSize || nodes.length <= 20;
  const size = (Math.min(labelSize, view.frame.clientWidth / 28) || (few ? 15 : 12)) / scale, taken = [];
  const [left, right] = [2, view.frame.clientWidth - 2].map((x) => view.network.DOMtoCanvas({ x, y: 0 }).x);
  view.ink = style.color;
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  nodes.filter((n) => n.inside).forEach((n) => drawInside(n, context, style.fontFamily, view.ink));
  const isDark = Number(view.ink.match(/\d+/)[0]) > 128;
  Object.assign(context, {
    font: `600 ${size}px ${style.fontFamily}`, textBaseline: "top",
    fillStyle: view.ink, strokeStyle: isDark ? "#171614" : "#fff", lineWidth: 3 / scale, lineJoin: "round",
  });
  for (const node of nodes.filter((n) => n.text).sort((a, b) => (a.rank ?? 1e9) - (b.rank ?? 1e9))) {
    const lines = node.text.split("\n");
    const half = Math.max(...lines.map((line) => context.measureText(line).width)) / 2 + 1 / scale;
    const reach = node.size + (labelSize ? 4 : 2) / scale, height = 1.1 * size * lines.length;
    const boxes = (view.sides[node.id] ? [view.sides[node.id]] : LABEL_SIDES).map((side) => {
      let x = node.x + side.x * reach + Math.round(side.x) * half;
      if (left < node.x && node.x < right) x = Math.min(Math.max(x, left + half), right - half);
      const top = node.y + side.y * reach + ((Math.round(side.y) - 1) * height) / 2;
      return [x - half, x + half, top, top + height];
    });
    const free = boxes.filter((box) => !taken.some((other) => overlap(box, other)));
    if (!few && !free.length) continue;
    const hidden = (box) => nodes.reduce((sum, { x, y, size, rank }) =>
      sum + overlap(box, [x - size, x + size, y - size, y + size]) * (rank ? 5 : 1), 0);
    const box = (free.length ? free : boxes).reduce((a, b) => (hidden(b) < hidden(a) ? b : a));
    const x = box[0] + half, top = box[2];
    taken.push(box);
    lines.forEach((line, row) => {
      context.strokeText(line, x, top + 1.1 * size * row);
      context.fillText(line, x, top + 1.1 * size * row);
    });
  }
}
