const save = {
  name: "picture",
  title: "Download as a picture",
  icon: Plotly.Icons.camera,
  click(chart) {
    const entry = chart.closest("article");
    const text = (selector, within = entry) => within.querySelector(selector)?.textContent;
    const further = chart.closest("section:has(.further)");
    const headline = further ? text(".further strong", further) : text(".headline");
    const detail = further ? text(".further span", further) : text(".interval");
    const care = [...(further ?? entry).querySelectorAll(".warning")].map((warning) => `Caution: ${warning.textContent}`);
    const notes = [text("figcaption", chart.parentElement), ...care, text(".source") ?? text(".source", document)];
    tsbootPicture(chart, { headline, detail, notes }, "png", chart.dataset.name);
  },
};
const charts = [...document.querySelectorAll(".chart")];
const drawn = charts.map((chart) => {
  const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
  return Plotly.newPlot(chart, data, layout, {
    displaylogo: false,
    modeBarButtons: [[save, "zoom2d", "pan2d", "resetScale2d"]],
  });
});

function fit() {
  for (const chart of charts) {
    if (chart.layout.width === chart.clientWidth) continue;
    Plotly.relayout(chart, { width: chart.clientWidth });
    Plotly.redraw(chart); // or a legend that now takes fewer rows is left lying over the data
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
