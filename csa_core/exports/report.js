
// Fills the report's figures from the data that report.py wrote into the page.
const figures = JSON.parse(document.getElementById("figures").textContent);
const saveButton = (format) => ({
  name: `Save as ${format.toUpperCase()}`,
  icon: Plotly.Icons[format === "png" ? "camera" : "disk"],
  click: (chart) => saveForPrint(chart, format, chart.id),
});
for (const [id, { data, layout }] of Object.entries(figures.charts)) {
  const chart = document.getElementById(id);
  if (chart.clientWidth < 500) layout.height += 120; // the legend wraps onto more lines
  chart.style.height = `${layout.height}px`;
  Plotly.newPlot(chart, data, layout, {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [[...["png", "svg"].map(saveButton), "zoom2d", "pan2d", "resetScale2d"]],
  });
}
if (figures.geometry) loadGeometry(figures.geometry);
for (const [id, data] of Object.entries(figures.drawings)) {
  const render = figures.geometry ? renderCanvas : renderDrawing;
  render(document.getElementById(id), data, { height: figures.geometry ? 390 : 330, group: "attack" });
}
