const charts = [...document.querySelectorAll(".chart")];
const drawn = charts.map((chart) => {
  const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
  return Plotly.newPlot(chart, data, layout, {
    displaylogo: false,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    toImageButtonOptions: { filename: chart.dataset.name, scale: 2 },
  });
});

function fit() {
  for (const chart of charts) {
    if (chart._fullLayout.width !== chart.clientWidth) Plotly.relayout(chart, { width: chart.clientWidth });
  }
}

// A chart drawn in a narrow window is redrawn at the paper's width.
function printing(on) {
  document.body.classList.toggle("printing", on);
  fit();
}

Promise.all(drawn).then(() => {
  addEventListener("resize", fit);
  addEventListener("beforeprint", () => printing(true));
  addEventListener("afterprint", () => printing(false));
  const button = document.getElementById("print");
  button.addEventListener("click", () => print());
  button.hidden = false;
  document.body.dataset.drawn = "true";
});
