// Draws the numbers of document.py as SVG. The same code runs in the dashboard and in the offline page.
const AXIS = 42; // pixels under a plot, for its ticks and title
const BELOW = 60; // pixels kept free under the picture
const LEFT = 34; // pixels beside the curve, for its ticks
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

const scale = (low, high, from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
const through = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}`;
const path = (kind, lines) => `<path class="${kind}" d="${lines.map(through).join("")}"/>`;
const rect = (kind, left, top, right, bottom) =>
  `<rect class="${kind}" x="${left}" y="${top}" width="${Math.max(0, right - left)}" height="${Math.max(0, bottom - top)}"/>`;
const text = (x, y, words, kind = "") => `<text class="${kind}" x="${x}" y="${y}">${words}</text>`;
const upTo = (count) => [...Array(count).keys()];
const average = (values) => values.reduce((sum, value) => sum + value) / values.length;

const nearest = (items, distance) => items.reduce((best, item) => (Math.abs(distance(item)) < Math.abs(distance(best)) ? item : best));

function seriesScales({ values }, width, height) {
  return [scale(-0.5, values.length - 0.5, 0, width), scale(0, 1, height - 3, 3)];
}

// A resample's blocks, each as the places in the data that it copies. The last is cut to fit.
function blocksOf({ starts, sizes }, length, n) {
  return starts.map((start, i) => upTo(sizes?.[i] ?? Math.min(length, n - i * length)).map((step) => (start + step) % n));
}

function drawData(data, [first], width, height) {
  const [x, y] = seriesScales(data, width, height);
  // The place of the resample's first block, in two parts if it wraps round.
  const tiles = [first[0], first[0] - data.values.length].map((start) =>
    rect("tile even", x(start - 0.5), 0, x(start + first.length - 0.5), height));
  return tiles.join("") + path("", [data.values.map((value, i) => [x(i), y(value)])]);
}

function drawResample(data, places, width, height) {
  const [x, y] = seriesScales(data, width, height);
  let laid = 0;
  const blocks = places.map((block) => block.map((place) => [x(laid++), y(data.values[place])]));
  const joins = blocks.slice(1).map((block, i) => [blocks[i].at(-1), block[0]]);
  const pieces = ["even", "odd"].map((kind, parity) => path(kind, blocks.filter((block, i) => i % 2 === parity && block[1])));
  const singles = path("even dots", blocks.filter((block) => !block[1]).map(([point]) => [point, point]));
  return rect("tile even", 0, 0, x(blocks[0].length - 0.5), height) + path("join", joins) + pieces.join("") + singles;
}

function drawHistogram({ edges, ticks, lengths, statistic }, { counts }, picked, width, height) {
  const x = scale(edges[0], edges.at(-1), 0, width);
  const peak = (average(counts) * (edges.at(-1) - edges[0])) / Math.sqrt(2 * Math.PI);
  // The scale stands still, unless some other length's spike would flatten these bars.
  const tallest = Math.min(Math.max(...lengths.flatMap((at) => at.counts)), 3 * peak);
  const y = scale(0, 1.03 * Math.max(tallest, peak, ...counts), height - AXIS, 0);
  const bell = upTo(161).map(scale(0, 160, edges[0], edges.at(-1))).map((error) => [x(error), y(peak * Math.exp(-(error ** 2) / 2))]);
  return [
    ...counts.map((count, i) => rect(i === picked ? "picked" : "bar", x(edges[i]) + 0.5, y(count), x(edges[i + 1]) - 0.5, y(0))),
    path("truth", [bell]),
    path("axis", [[[0, y(0)], [width, y(0)]]]),
    ...ticks.map(([place, label]) => text(x(place), y(0) + 17, label)),
    text(width / 2, height - 5, `Error of the ${statistic}`),
  ].join("");
}

function lengthScale({ lengths }, width) {
  const across = scale(0, Math.log(lengths.at(-1)), LEFT + 10, width - 12);
  return (length) => across(Math.log(length));
}

function drawCurve({ curve, rules }, { length }, width, height) {
  const top = 1.1 * Math.max(1.05, ...curve.variances);
  const [x, y] = [lengthScale(curve, width), scale(0, top, height - AXIS, 0)];
  const point = (at) => [x(at), y(curve.variances[curve.lengths.indexOf(at)])];
  const marks = rules.map(([name, at]) => {
    const [across, up] = point(at);
    return `<g><title>${name}: ${at}</title>${path("rule", [[[across, up + 3], [across - 6, up + 14], [across + 6, up + 14]]])}</g>`;
  });
  const [across, up] = point(length);
  const highest = Math.floor(top / 1.1);
  return [
    path("axis", [[[LEFT, y(0)], [width, y(0)]]]),
    path("truth", [[[LEFT + 4, y(1)], [width, y(1)]]]),
    text(LEFT, y(1) + 4, "true", "end"),
    highest > 1 ? text(LEFT, y(highest) + 4, `× ${highest}`, "end") : "",
    y(0) - y(1) > 16 ? text(LEFT - 4, y(0) + 4, 0, "end") : "",
    path("line", [curve.lengths.map(point)]),
    ...marks,
    `<circle cx="${across}" cy="${up}" r="6"/>`,
    ...[1, 3, 10, 30, 100, 300].filter((tick) => tick <= curve.lengths.at(-1)).map((tick) => text(x(tick), y(0) + 17, tick)),
    text((width + LEFT) / 2, height - 5, "Block length"),
  ].join("");
}

function drawIntervals({ errors, lengths }, { margins, hits, coverage }, width, height) {
  const x = scale(-1.5, errors.length + 0.5, 0, width);
  const furthest = Math.max(...lengths.flatMap((at) => at.margins.map((margin, i) => Math.abs(errors[i]) + margin)));
  const y = scale(-furthest, furthest, height - AXIS / 2, 0);
  const bars = (hit) =>
    upTo(errors.length).filter((i) => hits[i] === hit).map((i) => [-1, 1].map((side) => [x(i), y(errors[i] + side * margins[i])]));
  const arm = Math.min(4, width / 150);
  const crosses = upTo(errors.length).filter((i) => !hits[i]).flatMap((i) =>
    [-arm, arm].map((tilt) => [[x(i) - arm, y(errors[i]) - tilt], [x(i) + arm, y(errors[i]) + tilt]]));
  return [
    path("hit", bars(1)),
    path("miss", [...bars(0), ...crosses]),
    path("", [[[0, y(0)], [width, y(0)]]]),
    text(width / 2, height - 5, `The line is the truth. In the long run ${coverage} hit.`),
  ].join("");
}

function download({ page, ...data }, place) {
  const numbers = JSON.stringify({ ...data, place }).replaceAll("<", "\\u003c");
  const href = URL.createObjectURL(new Blob([page[0], numbers, page[1]], { type: "text/html" }));
  Object.assign(document.createElement("a"), { href, download: "block-length.html" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export default function show({ data, parentElement }) {
  const root = parentElement.querySelector(".picture");
  const find = (selector) => root.querySelector(selector);
  const slider = find("input");
  const listening = new AbortController();
  root.stop?.(); // other numbers, or a change of theme, run this again
  const place = (root.place ??= data.place ?? { length: 1, bar: (data.edges.length - 2) / 2 });

  const fill = (name, draw) => {
    const svg = find(`.${name} svg`);
    const { width, height } = svg.getBoundingClientRect();
    svg.innerHTML = draw(width, height);
  };

  const draw = () => {
    const at = nearest(data.lengths, ({ length }) => Math.log(length / place.length));
    const picked = nearest(Object.keys(at.examples).map(Number), (bar) => bar - place.bar);
    const blocks = blocksOf(at.examples[picked], at.length, data.values.length);
    const [hits, joins] = [at.hits.filter(Boolean).length, blocks.length - 1];
    find(".finding").textContent = at.finding;
    find("output").textContent = at.length;
    slider.value = data.lengths.indexOf(at);
    slider.setAttribute("aria-valuetext", `blocks of ${at.length}`);
    find(".resample figcaption").innerHTML =
      `<span><b>One resample</b>, whose ${data.statistic} is off by ${at.examples[picked].error}</span>` +
      `<span class="join">┊ ${joins} join${joins === 1 ? "" : "s"}</span>`;
    find(".score").innerHTML = `<span class="hit">${hits} hit</span>, <span class="miss">✕ ${100 - hits} miss</span>`;
    for (const rule of root.querySelectorAll(".rules button")) rule.ariaPressed = Number(rule.value) === at.length;
    fill("data", (...size) => drawData(data, blocks, ...size));
    fill("resample", (...size) => drawResample(data, blocks, ...size));
    fill("histogram", (...size) => drawHistogram(data, at, picked, ...size));
    fill("curve", (...size) => drawCurve(data, at, ...size));
    fill("intervals", (...size) => drawIntervals(data, at, ...size));
  };
  const move = (to) => (Object.assign(place, to), draw());
  const follow = () => move({ length: data.lengths[slider.value].length });

  const fit = () => {
    const room = innerHeight - Math.max(0, root.getBoundingClientRect().top) - BELOW;
    root.style.setProperty("--height", `${Math.min(Math.max(room, 460), 1000)}px`);
    draw();
  };

  for (const [name, colour] of Object.entries(data.colours)) root.style.setProperty(`--${name}`, colour);
  for (const [name, words] of Object.entries(data.words)) {
    for (const node of parentElement.querySelectorAll(`.${name}`)) node.textContent = words;
  }
  find(".note").append(" Click a bar to see a resample from it.");
  find(".histogram figcaption").innerHTML = `<b>Resampled ${data.statistic}s</b> <span>┅ true spread</span>`;
  find(".stops").innerHTML = data.lengths.map(({ length }) => `<span>${length}</span>`).join("");
  find(".rules").innerHTML =
    '<span class="rule">▲ Rules:</span>' + data.rules.map(([name, at]) => `<button value="${at}">${name} <b>${at}</b></button>`).join("");
  slider.max = data.lengths.length - 1;

  const on = (target, type, handle, capture) => target.addEventListener(type, handle, { signal: listening.signal, capture });
  const onChart = (name, choose) =>
    on(find(`.${name} svg`), "click", ({ currentTarget, clientX }) => {
      const { left, width } = currentTarget.getBoundingClientRect();
      move(choose(clientX - left, width));
    });
  on(slider, "input", follow);
  on(window, "resize", fit);
  on(find(".rules"), "click", ({ target }) => target.closest("button") && move({ length: Number(target.closest("button").value) }));
  onChart("histogram", (x, width) => ({ bar: Math.floor((x / width) * (data.edges.length - 1)) }));
  onChart("curve", (x, width) => ({ length: nearest(data.curve.lengths, (at) => lengthScale(data.curve, width)(at) - x) }));
  on(document, "click", (event) => {
    if (!event.target.closest(".st-key-offline-page button")) return;
    event.stopPropagation(); // the server has no part in it
    download(data, place);
  }, true);
  on(document, "keydown", (event) => {
    const choosing = event.target.closest?.("input:not([type=range], [aria-expanded=false]), textarea");
    if (!KEYS[event.key] || choosing || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    slider.valueAsNumber += KEYS[event.key];
    follow();
  }, true);
  const watcher = new ResizeObserver(fit);
  watcher.observe(root);
  fit();
  root.stop = () => (listening.abort(), watcher.disconnect());
  return root.stop;
}
