// What drawing.js paints on the canvas itself: labels, and the marks of the lessons.

// The directions from a node, first those clear of other nodes and farthest from its edges.
function freestSides(node, { nodes, edges, pairs }) {
  const lines = [...edges.map(({ from, to }) => [from, to]), ...pairs];
  const ends = lines.flatMap(([from, to]) => (from === node.id ? [to] : to === node.id ? [from] : []));
  const taken = ends.map((end) => Math.atan2(nodes[end].y - node.y, nodes[end].x - node.x));
  const isBlocked = (angle) => nodes.some(({ x, y, size }) => 2.2 * size > Math.hypot(
    node.x + 2.6 * node.size * Math.cos(angle) - x, node.y + 2.6 * node.size * Math.sin(angle) - y));
  const room = (angle) =>
    Math.min(1.2, ...taken.map((other) => Math.acos(Math.cos(angle - other)))) - 2 * isBlocked(angle);
  const angles = [2, 6, 1, 3, 5, 7, 0, 4].map((eighth) => (eighth * Math.PI) / 4);
  angles.sort((a, b) => Math.round(50 * room(b)) - Math.round(50 * room(a)));
  return angles.map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) }));
}

const HIGHLIGHT = "#1f83d1";

// The node that is selected, with its edges. Those that it has lost are dashed.
function drawSelection({ data: { nodes, selection }, network }, context) {
  const centre = nodes[selection.node], scale = network.getScale();
  context.save();
  Object.assign(context, { strokeStyle: HIGHLIGHT, lineWidth: 1.4 / scale });
  for (const other of selection.neighbours.map((id) => nodes[id])) {
    context.setLineDash(centre.gone || other.gone ? [4 / scale, 4 / scale] : []);
    context.stroke(new Path2D(`M${centre.x} ${centre.y}L${other.x} ${other.y}`));
  }
  context.setLineDash([]);
  context.beginPath();
  context.arc(centre.x, centre.y, centre.size + 4 / scale, 0, 2 * Math.PI);
  Object.assign(context, { lineWidth: 2.5 / scale }).stroke();
  context.restore();
}

// The edges with a part in an attack or a remedy. `at` gives a node's place, and `unit` a pixel's size.
function drawMarkedEdges(context, lines, at, unit, ink) {
  context.save();
  for (const { ends, colour, dashed, label } of lines) {
    const [a, b] = ends.map(at), width = label ? 2.6 : lines.length > 200 ? 1.1 : 1.8;
    context.setLineDash(dashed ? [2 * width * unit, width * unit] : []);
    Object.assign(context, { strokeStyle: colour || ink, lineWidth: width * unit }).stroke(new Path2D(`M${a.x} ${a.y}L${b.x} ${b.y}`));
  }
  context.restore();
}

// The nearest of the marked lines, or failing that of the pairs that `eachOther` visits; or null.
function edgeNear(point, at, unit, lines, eachOther) {
  let found = null, least = 6 * unit;
  const consider = (u, v, tip) => {
    const gap = distanceToLine(point, at(u), at(v));
    if (gap <= least) [found, least] = [{ pair: [u, v], tip }, gap];
  };
  lines.forEach(({ ends, tip }) => consider(...ends, tip));
  if (!found) eachOther((u, v) => consider(u, v));
  return found;
}

// Shaded triangles, dashed pairs, and the ring round a chosen node.
function drawBeneath(view, context) {
  const { data: { nodes, edges, pairs, shaded, accent, selection }, ink } = view;
  if (selection) drawSelection(view, context);
  const path = (ids) => new Path2D(`M${ids.map((id) => `${nodes[id].x} ${nodes[id].y}`).join("L")}`);
  const isEdge = ([u, v]) => edges.some(({ from, to }) => from === u && to === v);
  context.save();
  Object.assign(context, { fillStyle: accent, globalAlpha: 0.2 });
  shaded.forEach((triangle) => context.fill(path(triangle)));
  Object.assign(context, { strokeStyle: accent, globalAlpha: 1, lineWidth: 7 });
  pairs.filter(isEdge).forEach((pair) => context.stroke(path(pair)));
  for (const { x, y, size } of nodes.filter((node) => node.chosen)) {
    context.beginPath();
    context.arc(x, y, size + 7, 0, 2 * Math.PI);
    context.stroke();
  }
  Object.assign(context, { strokeStyle: ink, globalAlpha: 0.6, lineWidth: 2 });
  context.setLineDash([7, 9]);
  pairs.filter((pair) => !isEdge(pair)).forEach((pair) => context.stroke(path(pair)));
  context.restore();
}

function drawInside(node, context, font, ink) {
  const [red, green, blue] = node.fill.match(/\w\w/g).map((hex) => parseInt(hex, 16));
  const onFill = 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? "#14181f" : "#fff";
  context.font = `700 ${node.size * (node.inside.length > 2 ? 0.9 : 1.1)}px ${font}`;
  context.fillStyle = node.gone ? ink : onFill;
  context.fillText(node.inside, node.x, node.y + 0.05 * node.size, 1.8 * node.size);
}

const LABEL_SIDES = [{ x: 0, y: 1 }, { x: 0, y: -1 }];
const ALL_SIDES = [2, 6, 0, 4, 1, 7, 3, 5].map((eighth) => ({ x: Math.cos((eighth * Math.PI) / 4), y: Math.sin((eighth * Math.PI) / 4) }));
const LEADER_SIDES = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((ring) => ALL_SIDES.map((side) => ({ ...side, ring })));
const overlap = (a, b) => a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3];

// Labels keep one size at any zoom, below or above, where they hide fewer nodes. Ranked nodes are
// labelled first, at the end of a line if need be. Any other label that finds no room waits for a zoom.
function drawLabels(view, context) {
  if (!view.data) return;
  const style = getComputedStyle(view.host), scale = view.network.getScale();
  const { labelSize, selection, lines: marked = [] } = view.data, at = (i) => view.data.nodes[i];
  drawMarkedEdges(context, marked, at, 1 / scale, style.color);
  const ofEdges = marked.filter((line) => line.label).map(({ ends, label, rank }) => {
    const [a, b] = ends.map(at);
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, size: 12 / scale, text: label, rank: rank || 0.5, id: -1 };
  });
  const nodes = [...view.data.nodes, ...ofEdges], few = labelSize || nodes.length <= 20;
  const size = (Math.min(labelSize, view.frame.clientWidth / 28) || (few ? 15 : 12)) / scale;
  const leads = (node) => (node.rank || node.id === selection?.node) && node.text && !labelSize;
  const taken = nodes.filter(leads).map(({ x, y, size }) => [x - size, x + size, y - size, y + size]);
  const [left, right] = [2, view.frame.clientWidth - 2].map((x) => view.network.DOMtoCanvas({ x, y: 0 }).x);
  view.ink = style.color;
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  nodes.filter((n) => n.inside).forEach((n) => drawInside(n, context, style.fontFamily, view.ink));
  const isDark = Number(view.ink.match(/\d+/)[0]) > 128;
  Object.assign(context, {
    font: `600 ${size}px ${style.fontFamily}`, textBaseline: "top",
    fillStyle: view.ink, strokeStyle: isDark ? "#171614" : "#fff", lineWidth: 3 / scale, lineJoin: "round",
  });
  const turn = (node) => (node.id === selection?.node ? 0 : node.rank ?? 1e9);
  for (const node of nodes.filter((n) => n.text).sort((a, b) => turn(a) - turn(b))) {
    const lines = node.text.split("\n");
    const half = Math.max(...lines.map((line) => context.measureText(line).width)) / 2 + 1 / scale;
    const height = 1.1 * size * lines.length;
    const boxes = (view.sides[node.id] ?? (leads(node) ? LEADER_SIDES : LABEL_SIDES)).map(({ ring = 0, ...side }) => {
      const reach = node.size + ((labelSize ? 4 : 2) + 14 * ring) / scale;
      let x = node.x + side.x * reach + Math.round(side.x) * half;
      if (left < node.x && node.x < right) x = Math.min(Math.max(x, left + half), right - half);
      const top = node.y + side.y * reach + ((Math.round(side.y) - 1) * height) / 2;
      return Object.assign([x - half, x + half, top, top + height], { ring, side, reach });
    });
    const free = boxes.filter((box) => !taken.some((other) => overlap(box, other)));
    if (!few && !free.length) continue;
    const hidden = (box) => nodes.reduce((sum, { x, y, size, rank }) =>
      sum + overlap(box, [x - size, x + size, y - size, y + size]) * (rank ? 5 : 1), 1.5 * box.ring);
    const box = (free.length ? free : boxes).reduce((a, b) => (!labelSize && hidden(b) < hidden(a) ? b : a));
    const x = box[0] + half, top = box[2];
    taken.push(box);
    if (box.ring) drawLeader(context, node, box, 0.8 / scale);
    lines.forEach((line, row) => {
      context.strokeText(line, x, top + 1.1 * size * row);
      context.fillText(line, x, top + 1.1 * size * row);
    });
  }
}

function drawLeader(context, { x, y, size }, { side, reach }, lineWidth) {
  const [from, to] = [size, reach].map((length) => `${x + side.x * length} ${y + side.y * length}`);
  context.save();
  Object.assign(context, { strokeStyle: context.fillStyle, lineWidth }).stroke(new Path2D(`M${from}L${to}`));
  context.restore();
}
