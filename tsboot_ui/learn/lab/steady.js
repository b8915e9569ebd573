// Streamlit makes a chart anew when its numbers change, and hides it until it has a size. A copy of the last
// drawing fills that gap.
if (!window.tsbootSteady) {
  window.tsbootSteady = true;
  const hold = (frame) => {
    const drawing = frame.querySelector(".js-plotly-plot .trace")?.closest(".plot-container");
    if (drawing?.checkVisibility({ visibilityProperty: true })) {
      frame.cover?.remove();
      frame.cover = Object.assign(drawing.cloneNode(true), { className: "last-drawing", inert: true });
    } else if (frame.cover && !frame.cover.isConnected) {
      frame.append(frame.cover);
    }
  };
  const holdAll = () => document.querySelectorAll('.st-key-lab-results [class*="st-key-chart-"]').forEach(hold);
  const changes = { childList: true, subtree: true, attributeFilter: ["style", "class"] };
  new MutationObserver(holdAll).observe(document.body, changes);
}
