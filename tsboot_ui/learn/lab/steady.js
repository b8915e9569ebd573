// Streamlit makes a chart anew when its numbers change, which leaves a blank for a moment. The old drawing covers it.
if (!window.tsbootSteady) {
  window.tsbootSteady = true;
  const SETTLING = 200; // milliseconds, for the new chart to find its size
  const hold = (frame) => {
    const drawing = frame.querySelector(".js-plotly-plot .trace")?.closest(".plot-container");
    if (drawing) {
      const cover = frame.querySelector(".last-drawing");
      if (cover) cover.going ??= setTimeout(() => cover.remove(), SETTLING);
      frame.drawing = drawing;
    } else if (frame.drawing && !frame.drawing.isConnected) {
      frame.querySelector(".last-drawing")?.remove();
      const cover = Object.assign(document.createElement("div"), { className: "last-drawing", inert: true });
      cover.append(frame.drawing);
      frame.append(cover);
    }
  };
  const holdAll = () => document.querySelectorAll('.st-key-lab-results [class*="st-key-chart-"]').forEach(hold);
  new MutationObserver(holdAll).observe(document.body, { childList: true, subtree: true });
}
