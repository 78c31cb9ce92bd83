// Shows the data from drawing.py with vis-network. Users' text reaches the page only through
// textContent and the canvas, never as HTML.

// Draws into `host`, or updates the drawing that is there. Drawings of one `group` pan and
// zoom together. `onClick` receives what was clicked: a node's index, { pair: [u, v] } for the
// line between two nodes, or within fixed bounds { place: [x, y] }.
function renderDrawing(host, data, { height = 440, group = "", onClick = null } = {}) {
  const view = (host.drawing ??= createView(host));
  host.showStep = renderDrawing.bind(null, host, data, { height, group, onClick });
  const step = globalThis.replayer?.stepFor(data, host) ?? null;
  if (step !== null) data = replayer.movedDrawing(data, step);
  if (data.phoneHeight && innerWidth < 600) [data, height] = [onItsSide(data), data.phoneHeight];
  Object.assign(view, { data, onClick, height });
  host.dataset.group = group;
  setHeight(view);
  view.surface.setAttribute("aria-label", data.description);
  view.surface.setAttribute("aria-description", edgesInWords(data));
  if (view.options !== data.options) view.network.setOptions(JSON.parse(data.options));
  view.options = data.options;

  const outline = data.nodes.map((node) => [node.x, node.y]).join();
  const moved = outline !== view.outline;
  if (moved) [view.edges, view.nodes].forEach((items) => items.clear());
  view.outline = outline;
  const hideEdges = new Set(view.edges.getIds());
  const look = (edge) => [edge?.from, edge?.to, edge?.width, Boolean(edge?.arrows)].join();
  const isSame = (edge) => look(view.edges.get(edge.id)) === look(edge);
  data.edges.filter(isSame).forEach((edge) => hideEdges.delete(edge.id));
  view.edges.remove([...hideEdges]);
  view.nodes.update(data.nodes.map(visNode).filter((node) => view.nodes.get(node.id)?.style !== node.style));
  view.edges.update(data.edges.filter((edge) => !isSame(edge)));

  view.legend.replaceChildren(...data.legend.map((key) => legendEntry(key, data.scale)));
  view.tip.hidden = true;
  showNodeButtons(view);
  if (moved && !data.bounds) view.clicks = []; // they were meant for another graph
  if (moved || data.bounds) view.sides = data.labelSize ? data.nodes.map((node) => freestSides(node, data)) : [];
  if (moved) fit(view);
  else if (data.selection && data.selection.node !== view.selected) bringIntoView(view, data.nodes[data.selection.node]);
  view.selected = data.selection?.node;
  view.network.redraw();
  if (view.awaited && data.turn !== view.awaited.turn) sendNextClick(view);
}

const onItsSide = (data) => ({ ...data, nodes: data.nodes.map((node) => ({ ...node, x: node.y, y: node.x })) });

// For a screen reader, where every node has a short name.
function edgesInWords({ nodes, edges }) {
  const names = nodes.map((node) => node.button ?? node.inside);
  if (!names.every(Boolean)) return "";
  return `Edges: ${edges.map(({ from, to }) => `${names[from]} to ${names[to]}`).join(", ") || "none"}`;
}

// A click sent while the one before is still under way would replace it. So each click waits
// until the data's `turn`, which counts the clicks handled, has moved on.
function queueClick(view, target) {
  view.clicks.push(target);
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
    view.buttons = nodes.map(({ id, button }) => Object.assign(element("button", "", button), {
      onclick: () => queueClick(view, id),
      onfocus: (event) => event.target.matches(":focus-visible") &&
        showTip(view, view.network.canvasToDOM(view.data.nodes[id])),
      onblur: () => (view.tip.hidden = true),
    }));
    view.keyboard.replaceChildren(...(nodes.length ? ["Or press:", ...view.buttons] : []));
  }
  view.buttonTexts = texts;
  nodes.forEach(({ gone, chosen = false, tip }, i) => {
    Object.assign(view.buttons[i], { ariaPressed: String(gone || chosen), className: gone ? "drawing-gone" : "" });
    view.buttons[i].setAttribute("aria-description", tip);
  });
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function visNode({ id, x, y, size, shape, fill, gone, faded }, _, nodes) {
  return {
    id, x, y, size, shape,
    style: [size, shape, fill, gone, faded].join(),
    opacity: faded ? 0.45 : 1,
    color: { background: gone ? "rgba(0,0,0,0)" : fill, border: gone ? fill : "#7c828a" },
    borderWidth: gone || nodes.length < 100 ? 1.5 : 0.6,
    shapeProperties: { borderDashes: gone ? [3, 3] : false },
  };
}

function legendEntry({ text, symbol, colour, top }, scale) {
  const entry = element("span", "drawing-key");
  const swatch = element("span", symbol ? "drawing-symbol" : "drawing-scale", symbol);
  if (symbol) swatch.style.color = colour;
  else swatch.style.background = `linear-gradient(to right, ${scale.join()})`;
  entry.append(...(symbol ? [swatch, text] : [`${text} 0`, swatch, top]));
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
    clicks: [],
    nodes: new vis.DataSet(),
    edges: new vis.DataSet(),
  };
  host.classList.add("drawing");
  view.surface.setAttribute("role", "img");
  view.frame.append(view.surface, zoomButtons(view), view.tip);
  host.append(view.frame, view.legend, view.keyboard);
  const items = { nodes: view.nodes, edges: view.edges };
  view.network = new vis.Network(view.surface, items, { physics: false, autoResize: false });
  view.network.on("beforeDrawing", (context) => view.data && drawBeneath(view, context));
  view.network.on("afterDrawing", (context) => drawLabels(view, context));
  view.network.on("dragging", () => share(view));
  // The library's own click event misses a press that lasts over a quarter of a second.
  view.surface.addEventListener("pointerdown", (e) => (view.pressed = e), true);
  view.surface.addEventListener("pointerup", (e) => {
    const { pressed } = view, point = { x: e.offsetX, y: e.offsetY };
    view.pressed = null;
    if (!pressed || e.button || Math.hypot(e.x - pressed.x, e.y - pressed.y) > 9) return;
    const target = targetAt(view, point);
    if (target !== null) queueClick(view, target);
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
  const pan = (x, y) => view.network.moveTo({ offset: { x, y } });
  followKeys(view.surface, (x, y) => { pan(x, y); share(view); }, (factor) => zoom(view, factor));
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

// On a phone a lesson's drawing is low, so that the result below it is in sight.
function setHeight({ frame, height, data }) {
  frame.style.height = data.phoneHeight ? `${height}px` : `min(${height}px, ${data.labelSize ? 76 : 100}vw)`;
}

function fit(view) {
  const { clientWidth, clientHeight } = view.frame;
  if (!view.data || !clientWidth || !view.host.drawing) return;
  view.network.setSize("100%", "100%");
  const [width, height] = ["x", "y"].map((axis) =>
    view.data.bounds?.[axis] ?? Math.max(...view.data.nodes.map((n) => n[axis])));
  const { nodes, labelSize } = view.data;
  const margin = Math.min(nodes.length < 40 && nodes.some((node) => node.text) ? 110 : 60, 0.18 * clientWidth);
  const hasWideLabels = labelSize && nodes.length <= 30;
  const [across, down] = hasWideLabels ? [Math.min(10 * labelSize, 0.3 * clientWidth), 7.5 * labelSize] : [margin, margin];
  const lowered = hasWideLabels ? 10 : 24; // to clear the buttons in the corner
  const scale = Math.min((clientWidth - across) / (width || 1), (clientHeight - down - lowered) / (height || 1), 1.6);
  view.network.moveTo({ position: { x: width / 2, y: height / 2 - lowered / 2 / scale }, scale });
}

function bringIntoView({ network, frame }, position) {
  const { x, y } = network.canvasToDOM(position);
  if (x < 0 || x > frame.clientWidth || y < 0 || y > frame.clientHeight) network.moveTo({ position });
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
  let nearest = null, least = (data.ofEdges ? 2 : 8) / network.getScale();
  for (const node of data.nodes) {
    const gap = Math.hypot(node.x - x, node.y - y) - node.size;
    if (gap < least) [nearest, least] = [node, gap];
  }
  return nearest;
}

// What a click at this point would send, or null. Lines count where pairs can be linked.
function targetAt(view, point) {
  if (!view.onClick) return null;
  const { nodes, edges, pairs, bounds } = view.data, node = nodeNear(view, point);
  // Where there are buttons, a click can do no more than they can.
  if (node) return node.button || !view.buttons.length ? node.id : null;
  const at = view.network.DOMtoCanvas(point);
  if (view.data.lines) {
    const others = (visit) => view.data.ofEdges && edges.forEach(({ from, to }) => visit(from, to));
    return edgeNear(at, (i) => nodes[i], 1 / view.network.getScale(), view.data.lines, others);
  }
  let pair = null, least = 10 / view.network.getScale();
  for (const ends of bounds ? edges.map(({ from, to }) => [from, to]) : pairs) {
    const gap = distanceToLine(at, nodes[ends[0]], nodes[ends[1]]);
    if (gap < least) [pair, least] = [ends, gap];
  }
  return pair ? { pair } : bounds ? { place: [at.x / bounds.unit, at.y / bounds.unit] } : null;
}

function distanceToLine({ x, y }, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(Math.max(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy), 0), 1);
  return Math.hypot(x - a.x - along * dx, y - a.y - along * dy);
}

function showTip(view, point) {
  const node = nodeNear(view, point), { tip, frame } = view, target = targetAt(view, point);
  view.surface.style.cursor = target === null ? "" : target.place ? "copy" : "pointer";
  const ends = view.data.ofEdges && target?.pair?.map((i) => view.data.nodes[i].tip.split("\n")[0]).join(" – ");
  const text = node?.tip ?? target?.tip ?? ends;
  tip.hidden = !text;
  if (tip.hidden) return;
  tip.replaceChildren(...text.split("\n").map((line) => element("div", "", line)));
  const flip = point.y + 16 + tip.offsetHeight > frame.clientHeight;
  tip.style.left = `${Math.max(0, Math.min(point.x + 12, frame.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${Math.max(0, flip ? point.y - 12 - tip.offsetHeight : point.y + 16)}px`;
}
