// Plays the arrival of a finished Plotly figure in the browser, so that it is smooth and costs the server nothing.
// A trace's meta gives the second it arrives `at`, how long it moves `for`, and where it flies `from`, in widths
// and heights of the first trace. Traces must be listed in the order in which they are drawn.
if (!window.tsbootMotion) {
  window.tsbootMotion = true;
  const picture = () => document.querySelector(".st-key-lesson-picture .js-plotly-plot");

  const arrive = (node, meta, ruler) => {
    const timing = { delay: 1000 * meta.at, duration: 1000 * (meta.for ?? 0.3), fill: "backwards" };
    if (meta.from) {
      const transform = `translate(${meta.from[0] * ruler.width}px, ${-meta.from[1] * ruler.height}px)`;
      const lifted = { transform, opacity: 1, offset: 0.35, easing: "ease-in-out" };
      const landed = { transform: "none", opacity: 1 };
      node.animate([{ transform, opacity: 0 }, { transform, opacity: 1, offset: 0.1 }, lifted, landed], timing);
    } else if (meta.grow) {
      const transformOrigin = `0 ${node.getBBox().y + node.getBBox().height}px`;
      node.animate({ transform: ["scaleY(0)", "none"], transformOrigin: [transformOrigin, transformOrigin] }, timing);
    } else if (meta.rain) {
      node.querySelectorAll(".point").forEach((dot, i, dots) => {
        const delay = timing.delay + (timing.duration * i) / dots.length;
        dot.animate({ opacity: [0, 1], translate: ["0 -70px", "0 0"] }, { ...timing, delay, duration: 400 });
      });
    } else {
      node.animate({ opacity: [0, 1] }, timing);
    }
  };

  const play = (plot) => {
    plot.getAnimations({ subtree: true }).forEach((animation) => animation.cancel());
    const nodes = plot.querySelectorAll(".cartesianlayer .trace");
    if (nodes.length !== plot.data.length) return;
    plot.data.forEach(({ meta }, i) => meta?.at !== undefined && arrive(nodes[i], meta, nodes[0].getBBox()));
  };

  const playIfNew = (plot) => {
    const take = plot.layout?.meta?.take;
    if (take === plot.takePlayed) return;
    plot.takePlayed = take;
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) play(plot);
  };

  document.addEventListener("click", ({ target }) => {
    if (target.closest("button.replay") && picture()) play(picture());
  });

  new MutationObserver(() => {
    const plot = picture();
    if (plot?.on && plot.querySelector(".trace")) playIfNew(plot);
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["d"] });
}
