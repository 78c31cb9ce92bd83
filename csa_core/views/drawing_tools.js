// Full screen, keys, and a PNG with the legend, for any drawing: a `host` that holds a .drawing-frame
// with a canvas, and a .drawing-legend.

// The two buttons. `sharper(scale)` may give a canvas with more pixels than the one on screen.
function drawingTools(host, sharper = null) {
  const button = (symbol, title, onclick) => Object.assign(document.createElement("button"),
    { textContent: symbol, title, ariaLabel: title, onclick });
  const toggle = () => {
    host.style.setProperty("--paper", paperBehind(host));
    return document.fullscreenElement ? document.exitFullscreen() : host.requestFullscreen();
  };
  const save = button("PNG", "Save as PNG", () => savePicture(host, sharper));
  save.className = "drawing-save";
  const enlarge = Object.assign(button("", "Full screen", toggle), { className: "drawing-enlarge" });
  return document.fullscreenEnabled ? [enlarge, save] : [save];
}

// Arrow keys move a drawing that has the focus, and + and − zoom it.
function followKeys(surface, pan, zoom) {
  const arrows = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] };
  const zooms = { "+": 1.6, "=": 1.6, "-": 1 / 1.6 };
  surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrows[event.key]) pan(...arrows[event.key]);
    else if (zooms[event.key]) zoom(zooms[event.key]);
    else return;
    event.preventDefault();
  });
}

// The colour of the page behind a drawing.
function paperBehind(host) {
  for (let part = host.parentElement; part; part = part.parentElement) {
    const colour = getComputedStyle(part).backgroundColor;
    if (colour.startsWith("rgb(")) return colour;
  }
  return "rgb(255, 255, 255)";
}

function savePicture(host, sharper) {
  const SCALE = 2, MARGIN = 10;
  const shown = host.querySelector(".drawing-frame canvas"), legend = host.querySelector(".drawing-legend");
  const frame = shown.getBoundingClientRect(), key = legend.getBoundingClientRect();
  const picture = document.createElement("canvas"), context = picture.getContext("2d");
  picture.width = SCALE * (frame.width + 2 * MARGIN);
  picture.height = SCALE * (frame.height + key.height + 3 * MARGIN);
  context.fillStyle = paperBehind(host);
  context.fillRect(0, 0, picture.width, picture.height);
  context.scale(SCALE, SCALE);
  context.drawImage(sharper?.(SCALE) ?? shown, MARGIN, MARGIN, frame.width, frame.height);
  context.translate(MARGIN - key.left, frame.height + 2 * MARGIN - key.top);
  copyLegend(legend, context);
  picture.toBlob((blob) => {
    const href = URL.createObjectURL(blob), name = host.querySelector("[role=img]").ariaLabel || "network";
    Object.assign(document.createElement("a"), { href, download: `${name}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

// Paints each text and colour scale where the browser has laid it out.
function copyLegend(legend, context) {
  context.textBaseline = "middle";
  for (const part of legend.querySelectorAll("*")) {
    const style = getComputedStyle(part), stops = style.backgroundImage.match(/rgba?\([^)]*\)/g);
    if (stops) {
      const { left, right, top, width, height } = part.getBoundingClientRect();
      const scale = (context.fillStyle = context.createLinearGradient(left, 0, right, 0));
      stops.forEach((colour, i) => scale.addColorStop(i / (stops.length - 1), colour));
      context.fillRect(left, top, width, height);
    }
    for (const text of [...part.childNodes].filter((child) => child instanceof Text)) {
      const range = new Range();
      range.selectNode(text);
      const { left, top, width, height } = range.getBoundingClientRect();
      context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      context.fillStyle = style.color;
      context.fillText(text.data, left, top + height / 2, width + 1);
    }
  }
}
