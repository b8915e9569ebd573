if (!window.tsbootLoaded) {
  window.tsbootLoaded = true;

  // A saved picture carries the headline that its chart stands under, and that finding's cautions.
  const wordsFor = (chart) => {
    const paragraphs = (within) =>
      [...(within?.querySelectorAll('p:not(:is([class*="st-key-flag"], [class*="st-key-lead"]) p)') ?? [])].map((one) => one.textContent);
    const findings = [...document.querySelectorAll('[class*="st-key-finding"]')];
    const above = (element) =>
      findings.findLast((one) => one.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING);
    const sentence = paragraphs(chart.querySelector('[class*="st-key-under-"]')).find((text) => text !== "CSV");
    const [headline, ...detail] = paragraphs(above(chart));
    const cautions = [...document.querySelectorAll('[class*="st-key-caution-"]:not(.st-key-caution-plain)')]
      .filter((one) => headline && above(one) === above(chart))
      .map((one) => `Caution: ${paragraphs(one)[0]}`);
    const source = [...document.querySelectorAll(".st-key-status p > span")].map((one) => one.textContent.trim());
    const notes = [headline && sentence, ...cautions, source.join(" · ")];
    return { headline: headline ?? sentence ?? document.querySelector("h1").textContent, detail: detail.join(" "), notes };
  };
  document.addEventListener("click", (event) => {
    const button = event.target.closest(".image-downloads button");
    const chart = button?.closest('[class*="st-key-chart-"]');
    const plot = chart?.querySelector(".js-plotly-plot");
    if (plot) tsbootPicture(plot, wordsFor(chart), button.value, button.parentElement.dataset.name);
  });

  // On a phone the menu covers the page, so a choice from it shuts it.
  document.addEventListener("click", ({ target }) => {
    const covers = innerWidth < 768 && !document.querySelector('[data-testid="stExpandSidebarButton"]');
    if (covers && target.closest(".st-key-links a")) {
      document.querySelector('[data-testid="stSidebarCollapseButton"] button').click();
    }
  }, true);

  // A warning's button stands under the chart, and changes the answer above it.
  document.addEventListener("click", (event) => {
    if (event.target.closest('[class*="st-key-cure-"] button')) {
      document.querySelector('[data-testid="stMain"]').scrollTo({ top: 0 });
    }
  });

  // Streamlit passes on no clicks while a drag selects, so a click becomes a selection with no width.
  const picking = new WeakSet();
  document.addEventListener("pointerover", ({ target }) => {
    const plot = target.closest?.('[class*="st-key-plot-picking-"] .js-plotly-plot');
    if (!plot?.on || picking.has(plot)) return;
    picking.add(plot);
    plot.on("plotly_click", ({ points: [{ x }] }) => {
      const selections = [{ type: "rect", xref: "x", yref: "y", x0: x, x1: x, y0: 0, y1: 0 }];
      if (plot.layout.dragmode === "select") plot.emit("plotly_selected", { points: [], selections });
    });
  });

  // The address follows every setting, but Back should return to the last page and not the last slider position.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) => {
    if (new URL(url, location.href).pathname === location.pathname) return history.replaceState(state, title, url);
    push(state, title, url);
    document.querySelector('[data-testid="stMain"]')?.scrollTo({ top: 0 }); // a new page starts at its headline
  };

  // A double click changes the steps or the pins once, even if its second half lands on a redrawn button.
  const ONCE = ["add-step", "remove-step", "remedy", "cure", "pins"].map((key) => `[class*="st-key-${key}"] button`);
  const DOUBLE_CLICK_MS = 500;
  let last;
  addEventListener("click", (event) => {
    const button = event.target.closest?.("button");
    const quick = last && event.timeStamp - last.timeStamp < DOUBLE_CLICK_MS;
    const inPlace = last && event.detail > 0 && Math.hypot(event.x - last.x, event.y - last.y) < 5;
    const unanswered = !document.querySelector('[data-test-script-state="notRunning"]');
    if ((inPlace && (quick || event.detail > 1)) || (button && button === last?.button && (quick || unanswered))) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else {
      const { timeStamp, x, y } = event;
      last = button?.matches(ONCE.join()) ? { button, timeStamp, x, y } : undefined;
    }
  }, true);

  // Streamlit closes its socket, without a word, on a message of 25 MB.
  const MOST_PASTED_MB = 20;
  const refuses = (event, text) => {
    const box = event.target;
    if (!box.matches?.("textarea, input[type=text]")) return false;
    document.querySelector(".paste-refused")?.remove();
    const megabytes = text.length * 3 > MOST_PASTED_MB * 1e6 ? new Blob([text]).size / 1e6 : 0;
    if (megabytes <= MOST_PASTED_MB) return false;
    event.preventDefault();
    event.stopImmediatePropagation();
    const message = Object.assign(document.createElement("p"), { className: "paste-refused", role: "alert" });
    message.textContent =
      `That is ${Math.ceil(megabytes)} MB of text, and a paste may be at most ${MOST_PASTED_MB} MB. ` +
      "It was not used, so the page still shows the earlier data. Save the cells as a file, and upload that.";
    (box.closest(".stElementContainer") ?? box.parentElement).append(message);
    return true;
  };
  const before = new WeakMap();
  addEventListener("focusin", ({ target }) => before.set(target, target.value), true);
  addEventListener("paste", (event) => refuses(event, event.clipboardData.getData("text")), true);
  addEventListener("beforeinput", (event) => refuses(event, event.data ?? ""), true);
  // Several pastes can add up, and text can be dropped in.
  addEventListener("input", (event) => {
    const box = event.target;
    if (refuses(event, box.value ?? "")) box.value = before.get(box) ?? "";
    else before.set(box, box.value);
  }, true);
}

// The first chart takes the height that is left on the screen, so that it is seen whole with its headline.
if (!window.tsbootFitting) {
  window.tsbootFitting = true;
  const [LEAST, MOST, MARGIN, PHONE] = [0.6, 1.5, 8, 640];

  const fit = () => {
    const frame = document.querySelector('[class*="st-key-fitted-"]');
    const plot = frame?.querySelector('[class*="st-key-plot-"]');
    if (!plot) return;
    const own = Number(frame.className.match(/st-key-fitted-(\d+)/)[1]);
    const group = frame.closest('[class*="st-key-one-screen"]') ?? frame;
    let scrolled = 0;
    for (let node = frame; node; node = node.parentElement) scrolled += node.scrollTop;
    const spare = innerHeight - MARGIN - scrolled - group.getBoundingClientRect().bottom;
    const most = group !== frame || document.querySelector(".st-key-live-presenter") ? MOST : 1;
    const fitted = Math.min(Math.max(plot.offsetHeight + spare, LEAST * own, Math.min(own, 250)), most * own);
    const height = Math.floor(innerWidth <= PHONE ? own : fitted);
    if (Math.abs(height - plot.offsetHeight) > 1) document.body.style.setProperty("--fitted", `${height}px`);
  };

  let waiting = false;
  const soon = () => {
    if (!waiting) requestAnimationFrame(() => ((waiting = false), fit()));
    waiting = true;
  };
  new MutationObserver(soon).observe(document.body, { childList: true, subtree: true, characterData: true });
  addEventListener("resize", soon);
}
