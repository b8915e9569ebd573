// Plays the arrival of a finished Plotly figure in the browser, so that it is smooth and costs the server nothing.
// A trace's meta gives the second it arrives `at`, how long it moves `for`, and where it flies `from`.
if (!window.tsbootMotion) {
  window.tsbootMotion = true;
  const picture = () => document.querySelector(".st-key-lesson-picture .js-plotly-plot");

  const arrive = (node, meta, { xaxis, yaxis }) => {
    const timing = { delay: 1000 * meta.at, duration: 1000 * (meta.for ?? 0.3), fill: "backwards" };
    if (meta.from) {
      const [x, y] = [xaxis.l2p(meta.from[0]) - xaxis.l2p(0), yaxis.l2p(meta.from[1]) - yaxis.l2p(0)];
      const transform = `translate(${x}px, ${y}px)`;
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
    for (const node of plot.querySelectorAll(".cartesianlayer .trace")) {
      const meta = node.__data__?.[0]?.trace?.meta;
      if (meta?.at !== undefined) arrive(node, meta, plot._fullLayout);
    }
  };

  const playIfNew = (plot) => {
    const take = plot._fullLayout?.meta?.take;
    if (take === plot.takePlayed) return;
    plot.takePlayed = take;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    play(plot);
  };

  // A new lesson starts at the top of the page, and so does an answer that is shown in the picture.
  document.addEventListener("click", ({ target }) => {
    if (target.closest("button.replay") && picture()) play(picture());
    if (target.closest(".st-key-next-lesson button, .st-key-show-answer button")) {
      document.querySelector('[data-testid="stMain"]').scrollTo({ top: 0, behavior: "smooth" });
    }
  });

  new MutationObserver(() => {
    const plot = picture();
    if (!plot?.on || !plot.querySelector(".trace")) return;
    playIfNew(plot);
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["d"] });
}
