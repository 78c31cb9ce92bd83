// Names on the whole network. None covers another: one that finds no room waits for a zoom.

const NAMED_RANKS = 12, NAMED_HUBS = 8, NAME_ALL_UP_TO = 80, BRIEF = 8, CELL = 8, LINE = 15;

// The chosen node and the first critical ones, or else the largest, may stand at the end of a line; the others only
// next to their node.
function nameNodes(view, context, width, height) {
  const { xs, ys, radii, picture, geometry } = view, { ranks, marks, markStyles, chosen } = picture;
  const visible = view.order.filter((i) => xs[i] > 0 && xs[i] < width && ys[i] > 0 && ys[i] < height);
  const isRanked = (i) => ranks[i] && markStyles[marks[i]].shape === "diamond";
  const ranked = visible.filter(isRanked).sort((a, b) => ranks[a] - ranks[b]);
  const isRoomy = visible.length <= NAME_ALL_UP_TO, largest = visible.slice(-NAME_ALL_UP_TO).reverse();
  const named = picture.lines.filter((line) => line.label).reverse();
  const first = ranked.length || isRoomy || named.length ? ranked.slice(0, NAMED_RANKS) : largest.slice(0, NAMED_HUBS);
  const leaders = [...visible.filter((i) => i === chosen), ...first], others = isRoomy ? largest : [];
  const crowding = crowdingOf(visible, xs, ys, width);
  const around = (i) => [xs[i] - radii[i], xs[i] + radii[i], ys[i] - radii[i], ys[i] + radii[i]];
  const taken = [...leaders, ...(isRoomy ? visible : [])].map(around), labels = [];
  taken.push([width - 190, width, 0, 38]); // the buttons
  context.font = `600 12px ${view.theme.font}`;

  const ofEdges = named.map(({ ends: [u, v], label }) => (
    { here: [(xs[u] + xs[v]) / 2, (ys[u] + ys[v]) / 2], text: label, radius: 3, nRings: geometry.outlines.length ? 4 : 12 }));
  const ofNodes = [...new Set([...leaders, ...others])].map((i) => {
    const isBrief = geometry.outlines.length && !isRoomy && i !== chosen;
    return {
      node: i, here: [xs[i], ys[i]], text: labelOf(geometry, i, isRanked(i) && ranks[i], isBrief),
      radius: 1.3 * radii[i] + (i === chosen ? 5 : 1), nRings: !leaders.includes(i) ? 1 : isBrief ? 3 : 12,
    };
  });
  for (const { node, here, text, radius, nRings } of [...ofEdges, ...ofNodes]) {
    const half = context.measureText(text).width / 2 + 2;
    const isFree = (box) => box[0] > 0 && box[1] < width && box[2] > 0 && box[3] < height
      && !taken.some((other) => overlap(box, other));
    const places = placesAround(...here, radius, half, nRings).filter(({ box }) => isFree(box));
    if (!places.length) continue;
    const nHindering = (end) => labels.filter((other) => crosses(here, end, other.here, other.end)
      || [0.2, 0.4, 0.6, 0.8].some((t) => isInside(mixed(here, end, t), other.box))).length;
    const cost = ({ ring, box, end }) => ring + 9 * crowding(box) + (ring ? 4 * nHindering(end) : 0);
    const place = places.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    taken.push(place.box);
    labels.push({ node, here, text, ...place });
  }
  Object.assign(context, { textAlign: "left", textBaseline: "middle", lineJoin: "round" });
  context.beginPath();
  for (const { here, end } of labels.filter((label) => label.ring)) {
    context.moveTo(...here);
    context.lineTo(...end);
  }
  Object.assign(context, { strokeStyle: css(view.theme.ink), lineWidth: 0.8 }).stroke();
  Object.assign(context, { fillStyle: css(view.theme.ink), strokeStyle: css(view.theme.paper), lineWidth: 3.5 });
  for (const { text, box } of labels) {
    context.strokeText(text, box[0] + 2, box[2] + LINE / 2 + 0.5);
    context.fillText(text, box[0] + 2, box[2] + LINE / 2 + 0.5);
  }
  Object.assign(view, { labels, nInSight: visible.length });
}

// Long names would cover a map. A brief label has a code such as ATL, or else only the rank.
function labelOf({ names, ids }, i, rank, isBrief) {
  const [most, name] = [isBrief ? BRIEF : 22, [...names[i]]];
  const isCode = ids[i]?.length <= BRIEF && /\p{L}/u.test(ids[i]);
  let text = name.slice(0, most).join("") + (name[most] ? "…" : "");
  if (isBrief && name[most]) text = isCode ? ids[i] : rank ? "" : text;
  return [rank && `#${rank}`, text].filter(Boolean).join(": ");
}

const isInside = ([x, y], box) => overlap([x, x, y, y], box);
const sideOf = (a, b, [x, y]) => (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
const crosses = (a, b, c, d) => sideOf(a, b, c) * sideOf(a, b, d) < 0 && sideOf(c, d, a) * sideOf(c, d, b) < 0;

// Gives a measure of how many nodes a label's box would hide: about 1 for a short one full of them.
function crowdingOf(nodes, xs, ys, width) {
  const cell = (x, y) => Math.floor(y / CELL) * Math.ceil(width / CELL) + Math.floor(x / CELL);
  const taken = new Set(nodes.map((i) => cell(xs[i], ys[i])));
  return ([left, right, top]) => {
    let count = 0;
    for (let x = left; x < right; x += CELL) count += taken.has(cell(x, top + 3)) + taken.has(cell(x, top + 11));
    return count / Math.sqrt((2 * 8 * (right - left)) / CELL);
  };
}

// Boxes for a label, the nearest first.
function placesAround(x, y, radius, half, nRings) {
  return Array.from({ length: 8 * nRings }, (_, turn) => {
    const ring = turn >> 3, angle = ([2, 6, 0, 4, 1, 7, 3, 5][turn % 8] * Math.PI) / 4;
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)], reach = radius + 14 * ring;
    const end = [x + dx * reach, y + dy * reach];
    const left = end[0] + (Math.round(dx) - 1) * half, top = end[1] + ((Math.round(dy) - 1) * LINE) / 2;
    return { ring, end, box: [left, left + 2 * half, top, top + LINE] };
  });
}

// The lines of a node's tooltip.
function describeNode({ geometry, picture }, i) {
  const mark = picture.markStyles[picture.marks[i]], rank = picture.ranks[i], degree = picture.degrees[i];
  const [lcc, was] = [picture.lcc[i], picture.lccBefore[i]].map((value) => (value / 1000).toFixed(3));
  const id = geometry.ids[i], name = geometry.names[i];
  const figures = `${degree.toLocaleString("en")} neighbour${degree === 1 ? "" : "s"}, local clustering ${lcc}`;
  return new Set([
    id && !name.endsWith(`(${id})`) && id !== name ? `${name} (${id})` : name,
    mark.gone ? "" : figures + (lcc === was ? "" : ` (was ${was})`),
    rank ? `Removed at step ${rank.toLocaleString("en")}` : "",
    mark.shape === "diamond" ? "" : mark.text.replace(/./, (first) => first.toUpperCase()),
    ...geometry.attributes.map(([title, texts]) => texts[i] && `${title}: ${texts[i]}`),
    picture.groups[picture.shades[i]],
  ].filter(Boolean));
}
