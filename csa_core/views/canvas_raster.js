// Paints edges and nodes pixel by pixel. Without a graphics card, the canvas's own lines and
// arcs take seconds for as many.

// Adds each edge to `ink`, smoothed, and returns the length of all that cross the frame. The
// edges that are gone count in that length, so that before and after are exposed alike.
function inkEdges(ink, width, height, { counts, ends }, xs, ys, isGone, hasFailed) {
  const right = width - 2, bottom = height - 2;
  let edge = 0, total = 0;
  for (let u = 0; u < counts.length; u++) {
    for (const stop = edge + counts[u]; edge < stop; edge++) {
      const v = ends[edge], x = xs[u], y = ys[u], dx = xs[v] - x || 1e-9, dy = ys[v] - y || 1e-9;
      const left = (1 - x) / dx, far = (right - x) / dx, top = (1 - y) / dy, low = (bottom - y) / dy;
      const from = Math.max(0, Math.min(left, far), Math.min(top, low));
      const to = Math.min(1, Math.max(left, far), Math.max(top, low));
      if (from >= to) continue;
      const length = Math.sqrt(dx * dx + dy * dy);
      total += length * (to - from);
      if (isGone[u] || isGone[v] || hasFailed[edge]) continue;
      // One pixel at a time along the longer axis, shared between two across it.
      const isFlat = Math.abs(dx) > Math.abs(dy), run = isFlat ? dx : dy, slope = (isFlat ? dy : dx) / run;
      const along = isFlat ? x : y, forth = isFlat ? 1 : width, aside = isFlat ? width : 1;
      const first = Math.ceil(along + run * (run > 0 ? from : to)), last = along + run * (run > 0 ? to : from);
      const weight = length / Math.abs(run);
      let across = (isFlat ? y : x) + (first - along) * slope;
      for (let step = first; step <= last; step++, across += slope) {
        const near = across | 0, share = (across - near) * weight, at = step * forth + near * aside;
        ink[at] += weight - share;
        ink[at + aside] += share;
      }
    }
  }
  return total;
}

// The more edges there are, the fainter each one is; where they pile up, ink saturates slowly.
const edgeOpacity = (coverage, ratio) => Math.min(0.6 * ratio, Math.max(0.015, 0.2 / coverage ** 0.8));

function exposeEdges(pixels, ink, coverage, ratio, [red, green, blue]) {
  const opacity = edgeOpacity(coverage, ratio);
  for (let at = 0; at < ink.length; at++) {
    if (!ink[at]) continue;
    const amount = ink[at] * opacity, cover = (0.8 * amount) / (0.8 + amount), p = 4 * at;
    pixels[p] += (red - pixels[p]) * cover;
    pixels[p + 1] += (green - pixels[p + 1]) * cover;
    pixels[p + 2] += (blue - pixels[p + 2]) * cover;
  }
}

// How far a point is outside a shape of radius r around the origin.
function outside(shape, x, y, r) {
  if (shape === "dot") return Math.sqrt(x * x + y * y) - r;
  if (shape === "diamond") return 0.707 * (Math.abs(x) + Math.abs(y) - 1.3 * r);
  if (shape === "square") return Math.max(Math.abs(x), Math.abs(y)) - 0.9 * r;
  return Math.max(y, 0.866 * Math.abs(x) - 0.5 * y) - 0.7 * r;
}

function stampNode({ data, width, height }, shape, x, y, r, fill, rim, rimWidth) {
  const reach = (shape === "dot" ? r : 1.4 * r) + 0.5;
  const left = Math.max(0, Math.ceil(x - reach)), right = Math.min(width - 1, x + reach);
  for (let row = Math.max(0, Math.ceil(y - reach)); row <= Math.min(height - 1, y + reach); row++) {
    for (let column = left; column <= right; column++) {
      const depth = 0.5 - outside(shape, column - x, row - y, r);
      if (depth <= 0) continue;
      const cover = Math.min(depth, 1), p = 4 * (row * width + column);
      const onRim = Math.max(0, Math.min(1, rimWidth, rimWidth + 1 - depth));
      for (let c = 0; c < 3; c++) data[p + c] += (fill[c] + (rim[c] - fill[c]) * onRim - data[p + c]) * cover;
    }
  }
}
