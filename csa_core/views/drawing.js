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
  if (moved) fit(view);
  view.network.redraw();
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function visNode({ id, x, y, size, shape, fill, gone }) {
  return {
    id, x, y, size, shape,
    look: [size, shape, fill, gone].join(),
    color: { background: gone ? "rgba(0,0,0,0)" : fill, border: gone ? fill : "#7c828a" },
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
    nodes: new vis.DataSet(),
    edges: new vis.DataSet(),
  };
  host.classList.add("drawing");
  view.surface.setAttribute("role", "img");
  view.frame.append(view.surface, zoomButtons(view), view.tip);
  host.append(view.frame, view.legend);
  const items = { nodes: view.nodes, edges: view.edges };
  view.network = new vis.Network(view.surface, items, { physics: false, autoResize: false });
  view.network.on("afterDrawing", (context) => drawLabels(view, context));
  view.network.on("dragging", () => share(view));
  view.network.on("click", ({ pointer }) => {
    const node = nodeNear(view, pointer.DOM);
    if (node && view.onClick) view.onClick(node.id);
    else showTip(view, pointer.DOM);
  });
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
  return bar;
}

function fit(view) {
  const { clientWidth, clientHeight } = view.frame;
  if (!view.data || !clientWidth || !view.host.drawing) return;
  view.network.setSize("100%", "100%");
  const [width, height] = ["x", "y"].map((axis) => Math.max(...view.data.nodes.map((n) => n[axis])));
  const margin = view.data.nodes.length < 40 ? 110 : 60;
  const scale = Math.min((clientWidth - margin) / (width || 1), (clientHeight - margin) / (height || 1), 1.6);
  view.network.moveTo({ position: { x: width / 2, y: height / 2 + 8 }, scale });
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

// Labels keep one size at any zoom. Larger nodes are labelled first, and a label that would
// cover another waits until zooming in makes room for it.
function drawLabels(view, context) {
  if (!view.data) return;
  const style = getComputedStyle(view.host), scale = view.network.getScale();
  const few = view.data.nodes.length <= 20;
  const size = (few ? 15 : 12) / scale, taken = [];
  view.ink = style.color;
  const isDark = Number(view.ink.match(/\d+/)[0]) > 128;
  Object.assign(context, {
    font: `600 ${size}px ${style.fontFamily}`, textAlign: "center", textBaseline: "top",
    fillStyle: view.ink, strokeStyle: isDark ? "#0e1117" : "#fff", lineWidth: 3 / scale, lineJoin: "round",
  });
  for (const node of view.data.nodes.filter((n) => n.text).sort((a, b) => b.size - a.size)) {
    const lines = node.text.split("\n");
    const half = Math.max(...lines.map((line) => context.measureText(line).width)) / 2 + 1 / scale;
    const top = node.y + node.size + 2 / scale;
    const box = [node.x - half, node.x + half, top, top + 1.1 * size * lines.length];
    if (!few && taken.some((b) => b[0] < box[1] && box[0] < b[1] && b[2] < box[3] && box[2] < b[3])) continue;
    taken.push(box);
    lines.forEach((line, row) => {
      context.strokeText(line, node.x, top + 1.1 * size * row);
      context.fillText(line, node.x, top + 1.1 * size * row);
    });
  }
}
