// Plotly takes every touch for a zoom, so that a page of charts cannot be scrolled. We keep touches from it. A tap
// still arrives as a click, and a sideways swipe over a chart that selects is passed on as a drag of the mouse.
if (!window.tsbootTouch) {
  window.tsbootTouch = true;
  const SWIPE = 10; // pixels
  let start, dragging;
  const mouse = (target, type, { clientX, clientY }) =>
    target.dispatchEvent(new MouseEvent(type, { bubbles: true, clientX, clientY, buttons: 1 }));
  const on = (type, handle) =>
    addEventListener(type, (event) => handle(event.changedTouches[0], event), { capture: true, passive: true });

  on("touchstart", (touch, event) => {
    const plot = event.target.closest(".js-plotly-plot");
    if (plot) event.stopPropagation();
    start = plot?.layout?.dragmode === "select" ? touch : null;
  });
  on("touchmove", (touch) => {
    if (start) {
      const [across, down] = [Math.abs(touch.clientX - start.clientX), Math.abs(touch.clientY - start.clientY)];
      if (Math.max(across, down) < SWIPE) return;
      dragging = across > down;
      if (dragging) mouse(start.target, "mousedown", start);
      start = null;
    }
    if (dragging) mouse(document, "mousemove", touch);
  });
  for (const end of ["touchend", "touchcancel"]) {
    on(end, (touch) => {
      if (dragging) mouse(document, "mouseup", touch);
      start = dragging = null;
    });
  }
}
