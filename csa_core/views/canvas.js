// Shows the data from canvas.py. A page has one geometry and one camera, which all its pictures
// share. Users' text reaches the page only through textContent and the canvas, never as HTML.

const stage = (globalThis.canvasStage ??= { geometry: null, camera: null, views: new Set() });
const ARRAYS = { u1: Uint8Array, u2: Uint16Array, u4: Uint32Array, f4: Float32Array };
const SMOOTH_MS = 20, PADDING = 18, BUTTONS = 26;

const css = (rgb) => `rgb(${rgb.map(Math.round).join()})`;
const rgbOf = (colour) => colour[0] === "#"
  ? colour.match(/\w\w/g).map((hex) => parseInt(hex, 16)) : colour.match(/\d+/g).slice(0, 3).map(Number);
const mixed = (from, to, share) => from.map((value, c) => value + (to[c] - value) * share);

function unpack([kind, text]) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new ARRAYS[kind](bytes.buffer);
}

function unpacked(data, names) {
  return { ...data, ...Object.fromEntries(names.map((name) => [name, unpack(data[name])])) };
}

function loadGeometry(data) {
  if (stage.geometry?.id === data.id) return;
  const isMoved = stage.geometry?.place !== data.place;
  stage.geometry = { ...unpacked(data, ["points", "ends", "counts"]), outlines: data.outlines.map(unpack) };
  if (isMoved) stage.camera = null;
  stage.views.forEach(takePicture);
}

// Draws into `host`, or updates the picture that is there. `onClick` receives a node's index, or
// where edges fail { pair: [u, v] }.
function renderCanvas(host, data, { height, onClick }) {
  const view = (host.canvasView ??= createCanvasView(host));
  stage.views.add(view);
  view.frame.style.height = `min(${height}px, 100vw)`;
  view.canvas.ariaLabel = data.description;
  Object.assign(view, { data, onClick });
  takePicture(view);
}

// The geometry and a picture arrive in either order.
function takePicture(view) {
  const { data, host } = view, step = globalThis.replayer?.stepFor(data, host) ?? null;
  const text = step + JSON.stringify(data);
  host.showStep = () => takePicture(view);
  if (data.geometry !== stage.geometry?.id || text === view.text) return;
  const picture = unpacked(data, ["marks", "ranks", "shades", "sizes", "degrees", "lcc", "lccBefore", "failed"]);
  if (step !== null) replayer.movePicture(picture, step);
  const { marks, ranks, sizes, shades, nFaded, chosen } = picture;
  picture.isFaded = marks.map((mark, i) => !mark && shades[i] < nFaded);
  const isNewChoice = chosen !== null && chosen !== view.picture?.chosen;
  const order = Uint32Array.from(marks.keys());
  order.sort((a, b) => marks[a] - marks[b] || picture.isFaded[b] - picture.isFaded[a] || ranks[b] - ranks[a] || sizes[a] - sizes[b]);
  Object.assign(view, { geometry: stage.geometry, picture, order, text, theme: null });
  redraw(view);
  const { clientWidth, clientHeight } = view.frame, [x, y] = [view.xs?.[chosen], view.ys?.[chosen]];
  if (isNewChoice && (x < 0 || x > clientWidth || y < 0 || y > clientHeight)) {
    moveCamera({ x: view.geometry.points[2 * chosen], y: view.geometry.points[2 * chosen + 1] });
  }
}

// Colours lean towards the text's, so that the palest and the darkest show on either theme.
function takeTheme(view) {
  const style = getComputedStyle(view.host), { picture } = view, ink = rgbOf(style.color);
  const tinted = (colour) => mixed(rgbOf(colour), ink, 0.12);
  const paper = rgbOf(paperBehind(view.host));
  view.theme = {
    ink, paper, name: style.color, font: style.fontFamily, palette: picture.palette.map(tinted),
    faded: picture.palette.slice(0, picture.nFaded).map((colour) => mixed(rgbOf(colour), paper, paper[0] > 128 ? 0.25 : 0.55)),
    marks: picture.markStyles.map(({ colour, gone }) => (gone ? ink : colour && tinted(colour))),
  };
  view.host.style.setProperty("--paper", css(view.theme.paper));
  const scale = picture.scale.map((colour) => css(tinted(colour)));
  view.legend.replaceChildren(...picture.legend.map((key) => legendEntry({ ...key, colour: css(tinted(key.colour)) }, scale)));
}

// Pixels per unit of the geometry, and where its origin falls. At first no node is under the buttons.
function projection({ frame, geometry }, { x, y, zoom } = stage.camera) {
  const [width, height] = [frame.clientWidth, frame.clientHeight], [across, down] = geometry.extent;
  const scale = zoom * Math.min((width - 2 * PADDING) / (across || 1), (height - BUTTONS - 2 * PADDING) / (down || 1));
  return { width, height, scale, left: width / 2 - x * scale, top: (height + BUTTONS) / 2 - y * scale };
}

// The camera that has a box just in view.
function cameraOn(view, [left, top, right, bottom]) {
  const { width, height, scale } = projection(view, { x: 0, y: 0, zoom: 1 });
  const fitting = Math.min((width - 3 * PADDING) / (right - left), (height - BUTTONS - 3 * PADDING) / (bottom - top));
  return { x: (left + right) / 2, y: (top + bottom) / 2, zoom: fitting / scale };
}

const wholeCamera = ({ extent }) => ({ x: extent[0] / 2, y: extent[1] / 2, zoom: 1 });

function redraw(view) {
  if (view.geometry !== stage.geometry || !view.picture || !view.frame.clientWidth) return;
  // Until the user moves it, the camera suits the frame's present size.
  if (!stage.camera || stage.camera.isOpening) {
    const { opening } = view.geometry;
    const camera = { ...(opening ? cameraOn(view, opening) : wholeCamera(view.geometry)), isOpening: true };
    if (camera.zoom !== stage.camera?.zoom) stage.camera = camera;
  }
  if (!view.theme) takeTheme(view);
  const started = performance.now();
  view.still = drawNetwork(view, Math.min(devicePixelRatio, 2));
  Object.assign(view, { cost: performance.now() - started, stillCamera: stage.camera });
  showStill(view);
  const nOutside = view.xs.length - view.nInSight;
  view.outside.hidden = !(stage.camera.isOpening && view.geometry.opening && nOutside);
  view.outside.textContent = `${nOutside.toLocaleString("en")} more out of view: show all`;
}

// While a costly picture moves, the last one is only shifted and stretched.
function showStill(view) {
  const { canvas, still } = view, now = projection(view), then = projection(view, view.stillCamera);
  if (canvas.width !== still.width || canvas.height !== still.height) [canvas.width, canvas.height] = [still.width, still.height];
  const context = canvas.getContext("2d"), stretch = now.scale / then.scale, ratio = still.width / now.width;
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.drawImage(still, ratio * (now.left - then.left * stretch), ratio * (now.top - then.top * stretch),
    still.width * stretch, still.height * stretch);
}

// Nodes grow with the room between them, though more slowly, so that zooming in parts them.
function radiusRule({ geometry, picture: { sizes, marks, ranks, markStyles, density, isFaded, nFaded } }, scale) {
  const unit = density ? 1 : Math.min(7, 0.3 * (scale * geometry.spacing) ** 0.8);
  return (i) => {
    const own = Math.max(0.7, 0.75 * unit + (0.7 * unit + 1.5) * (sizes[i] / 255)), { shape } = markStyles[marks[i]];
    const isLeading = shape === "diamond" && ranks[i] <= NAMED_RANKS;
    if (isFaded[i]) return Math.max(0.7, 0.8 * own);
    return Math.max(own, isLeading ? 5 : shape === "square" ? 3 : shape === "dot" && !nFaded ? 0 : 1.6);
  };
}

function drawNetwork(view, ratio) {
  const { geometry, picture, theme } = view, frame = projection(view), { width, height, scale, left, top } = frame;
  const canvas = Object.assign(document.createElement("canvas"), { width: width * ratio, height: height * ratio });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  context.scale(ratio, ratio);
  drawBackdrop(view, context, frame);

  const each = (value) => new Float32Array(picture.marks.length).map((_, i) => value(i));
  const xs = (view.xs = each((i) => left + scale * geometry.points[2 * i]));
  const ys = (view.ys = each((i) => top + scale * geometry.points[2 * i + 1]));
  const radii = (view.radii = each(radiusRule(view, scale)));

  const image = context.getImageData(0, 0, canvas.width, canvas.height), ink = new Float32Array(image.width * image.height);
  const [columns, rows] = [xs, ys].map((values) => values.map((value) => value * ratio - 0.5));
  const isGone = picture.marks.map((mark) => picture.markStyles[mark].gone);
  const hasFailed = new Uint8Array(geometry.ends.length), isStyled = picture.widths || picture.ways;
  picture.failed.forEach((edge) => (hasFailed[edge] = 1));
  const length = inkEdges(ink, image.width, image.height, geometry, columns, rows, isGone, hasFailed);
  const area = Math.min(ink.length, xs.length * (geometry.spacing * scale * ratio) ** 2);
  const edgeColour = mixed(theme.ink, theme.paper, picture.nFaded ? 0.55 : 0.35);
  if (isStyled) drawStyledEdges(view, context, isGone, hasFailed, css(edgeColour), edgeOpacity(length / area, 1));
  else {
    exposeEdges(image.data, ink, length / area, ratio, edgeColour);
    context.putImageData(image, 0, 0);
  }

  const lit = drawChosenEdges(view, context, isGone) || isStyled ? context.getImageData(0, 0, image.width, image.height) : image;
  for (const i of view.order) {
    const { shape, gone } = picture.markStyles[picture.marks[i]];
    const colour = theme.marks[picture.marks[i]] || (picture.isFaded[i] ? theme.faded : theme.palette)[picture.shades[i]];
    const rimWidth = ratio * (gone ? Math.min(2, radii[i] / 3) : Math.min(0.9, Math.max(0, radii[i] - 1.5) / 3));
    const rim = gone ? colour : shape === "dot" || shape === "triangle" ? theme.paper : theme.ink;
    stampNode(lit, shape, columns[i], rows[i], radii[i] * ratio, gone ? theme.paper : colour, rim, rimWidth);
  }
  context.putImageData(lit, 0, 0);
  if (picture.chosen !== null) {
    context.beginPath();
    context.arc(xs[picture.chosen], ys[picture.chosen], 1.3 * radii[picture.chosen] + 3, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: HIGHLIGHT, lineWidth: 2.5 }).stroke();
  }
  drawMarkedEdges(context, picture.lines, (i) => ({ x: xs[i], y: ys[i] }), 1, css(theme.ink));
  nameNodes(view, context, width, height);
  return canvas;
}

// The page's colour, a map's land, and the density of nodes that are too many to draw.
function drawBackdrop({ geometry, theme, picture: { density } }, context, { width, height, scale, left, top }) {
  context.fillStyle = css(theme.paper);
  context.fillRect(0, 0, width + 1, height + 1);
  const [fillStyle, strokeStyle] = [0.05, 0.3].map((share) => css(mixed(theme.paper, theme.ink, share)));
  Object.assign(context, { fillStyle, strokeStyle, lineWidth: 0.7 });
  for (const ring of geometry.outlines) {
    context.beginPath();
    for (let i = 0; i < ring.length; i += 2) context.lineTo(left + scale * ring[i], top + scale * ring[i + 1]);
    context.fill();
    context.stroke();
  }
  if (!density) return;
  const cells = new ImageData(new Uint8ClampedArray(unpack(density.cells).buffer), density.width);
  const grid = new OffscreenCanvas(cells.width, cells.height), size = scale * density.cellSize;
  grid.getContext("2d").putImageData(cells, 0, 0);
  context.drawImage(grid, left, top, size * cells.width, size * cells.height);
}

function eachEdge({ counts, ends }, visit) {
  for (let u = 0, edge = 0; u < counts.length; u++) {
    for (const stop = edge + counts[u]; edge < stop; edge++) visit(u, ends[edge], edge);
  }
}

// Few enough edges to stroke one by one: as wide as their weight, with an arrow if they go one way.
function drawStyledEdges({ geometry, picture: { widths, ways }, xs, ys }, context, isGone, hasFailed, colour, opacity) {
  context.save();
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, globalAlpha: opacity });
  eachEdge(geometry, (u, v, edge) => {
    if (isGone[u] || isGone[v] || hasFailed[edge]) return;
    const [from, to] = ways?.[edge] === 2 ? [v, u] : [u, v], [dx, dy] = [xs[to] - xs[from], ys[to] - ys[from]];
    context.lineWidth = widths ? 0.25 + (widths.length > 1000 ? 2.2 : 4) * widths[edge] : 1;
    context.stroke(new Path2D(`M${xs[from]} ${ys[from]}l${dx} ${dy}`));
    const length = Math.hypot(dx, dy), size = 2.5 + context.lineWidth / 2;
    if (!ways || ways[edge] === 3 || length < 6 * size) return;
    const [ax, ay] = [(size * dx) / length, (size * dy) / length];
    context.fill(new Path2D(`M${xs[from] + 0.65 * dx} ${ys[from] + 0.65 * dy}l${-2.5 * ax - ay} ${-2.5 * ay + ax}l${2 * ay} ${-2 * ax}z`));
  });
  context.restore();
}

// Those that the chosen node has lost are dashed.
function drawChosenEdges({ geometry, picture: { chosen }, xs, ys }, context, isGone) {
  if (chosen === null) return false;
  const neighbours = [];
  eachEdge(geometry, (u, v) => (u === chosen || v === chosen) && neighbours.push(u + v - chosen));
  context.save();
  Object.assign(context, { strokeStyle: HIGHLIGHT, lineWidth: 1, globalAlpha: Math.min(0.9, 0.15 + 4 / Math.sqrt(neighbours.length)) });
  for (const other of neighbours) {
    context.setLineDash(isGone[chosen] || isGone[other] ? [4, 3] : []);
    context.beginPath();
    context.moveTo(xs[chosen], ys[chosen]);
    context.lineTo(xs[other], ys[other]);
    context.stroke();
  }
  context.restore();
  return true;
}
