// Saves a chart for a printed page: 170 mm wide, at 300 dots an inch, black on white, with no title.
function saveForPrint(chart, format, filename) {
  const { data, layout } = JSON.parse(JSON.stringify({ data: chart.data, layout: chart.layout }));
  const axes = Object.keys(layout).filter((name) => /^[xy]axis\d*$/.test(name));
  for (const name of axes) {
    const lines = { showline: true, linecolor: "#000", ticks: "outside", showgrid: name[0] === "y" };
    Object.assign(layout[name], lines, { gridcolor: "#e4e4e4", zeroline: layout[name].zeroline ?? false });
  }
  const hasPanels = axes.length > 2, nKeys = data.filter((one) => one.showlegend !== false).length;
  const height = hasPanels ? 100 + 75 * Math.ceil(axes.length / 4) * 2 : 380 + 10 * nKeys;
  Object.assign(layout, {
    template: {},
    title: { text: "" },
    legend: { ...layout.legend, itemwidth: 50 }, // room for a whole pattern of dashes
    paper_bgcolor: "#fff",
    plot_bgcolor: "#fff",
    font: { ...layout.font, color: "#000", size: 12 },
    margin: { l: 10, r: 16, t: hasPanels ? 30 : 20, b: 10 },
  });
  const scale = format === "png" ? 300 / 96 : 1;
  return Plotly.downloadImage({ data, layout }, { format, filename, width: 642, height, scale });
}
