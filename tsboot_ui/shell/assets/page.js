if (!window.tsbootLoaded) {
  window.tsbootLoaded = true;

  // Plotly's toolbar saves one format. The PNG and SVG buttons under a chart set that format and press it.
  document.addEventListener("click", (event) => {
    const button = event.target.closest(".image-downloads button");
    const plot = button?.closest('[class*="st-key-chart-"]').querySelector(".js-plotly-plot");
    if (!plot) return;
    const options = plot._context.toImageButtonOptions;
    const usual = { ...options };
    Object.assign(options, { format: button.value, scale: button.value === "svg" ? 1 : usual.scale });
    plot.querySelector('.modebar-btn[data-title^="Download plot"]').click();
    Object.assign(options, usual);
  });

  // The address follows every setting, but Back should return to the last page and not the last slider position.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : push(state, title, url);
}
