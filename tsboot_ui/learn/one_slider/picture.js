// Draws document.numbers() as SVG. The same code runs in the dashboard and in the offline page.
const AXIS = 42; // pixels under a plot, for its ticks and title
const BELOW = 60; // pixels kept free under the picture
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

const scale = (low, high, from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
const through = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}`;
const path = (kind, lines) => `<path class="${kind}" d="${lines.map(through).join("")}"/>`;
const rect = (kind, left, top, right, bottom) =>
  `<rect class="${kind}" x="${left}" y="${top}" width="${Math.max(0, right - left)}" height="${Math.max(0, bottom - top)}"/>`;
const text = (x, y, words) => `<text x="${x}" y="${y}">${words}</text>`;
const signed = (value, digits) => value.toFixed(digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
const upTo = (count) => [...Array(count).keys()];
const average = (values) => values.reduce((sum, value) => sum + value) / values.length;

function seriesScales({ values }, width, height) {
  return [scale(-0.5, values.length - 0.5, 0, width), scale(Math.min(...values), Math.max(...values), height - 3, 3)];
}

function drawData(data, { length }, starts, width, height) {
  const [x, y] = seriesScales(data, width, height);
  const n = data.values.length;
  // The place of the resample's first block, in two parts if it wraps round.
  const tiles = [starts[0], starts[0] - n].map((start) => rect("tile even", x(start - 0.5), 0, x(start + length - 0.5), height));
  return tiles.join("") + path("", [data.values.map((value, i) => [x(i), y(value)])]);
}

function drawResample(data, { length }, values, width, height) {
  const [x, y] = seriesScales(data, width, height);
  const points = values.map((value, i) => [x(i), y(value)]);
  const blocks = upTo(values.length / length).map((i) => points.slice(i * length, (i + 1) * length));
  const joins = blocks.slice(1).map((block, i) => [blocks[i].at(-1), block[0]]);
  const pieces = ["even", "odd"].map((kind, parity) => {
    const mine = blocks.filter((_, i) => i % 2 === parity);
    return length > 1 ? path(kind, mine) : path("even dots", mine.map(([point]) => [point, point]));
  });
  return rect("tile even", 0, 0, x(length - 0.5), height) + path("join", joins) + pieces.join("");
}

function drawHistogram({ edges, truth, lengths }, { counts }, picked, width, height) {
  const x = scale(edges[0], edges.at(-1), 0, width);
  const y = scale(0, 1.02 * Math.max(...lengths.flatMap((at) => at.counts)), height - AXIS, 0);
  const area = average(counts) * (edges.at(-1) - edges[0]);
  const bell = upTo(81).map((i) => {
    const error = scale(0, 80, edges[0], edges.at(-1))(i);
    return [x(error), y((area * Math.exp(-((error / truth) ** 2) / 2)) / (truth * Math.sqrt(2 * Math.PI)))];
  });
  return [
    ...counts.map((count, i) => rect(i === picked ? "picked" : "bar", x(edges[i]) + 0.5, y(count), x(edges[i + 1]) - 0.5, y(0))),
    path("truth", [bell]),
    path("axis", [[[0, y(0)], [width, y(0)]]]),
    ...[-0.4, -0.2, 0, 0.2, 0.4].map((tick) => text(x(tick), y(0) + 17, signed(tick, tick ? 1 : 0))),
    text(width / 2, height - 5, "Error of the mean"),
  ].join("");
}

function drawIntervals({ errors, edges }, { margins, hits }, width, height) {
  const x = scale(-0.5, errors.length - 0.5, 0, width);
  const y = scale(1.25 * edges[0], 1.25 * edges.at(-1), height - AXIS / 2, 0);
  const bars = (hit) =>
    upTo(errors.length).filter((i) => hits[i] === hit).map((i) => [-1, 1].map((side) => [x(i), y(errors[i] + side * margins[i])]));
  const arm = Math.min(4, width / 150);
  const crosses = upTo(errors.length).filter((i) => !hits[i]).flatMap((i) =>
    [-arm, arm].map((tilt) => [[x(i) - arm, y(errors[i]) - tilt], [x(i) + arm, y(errors[i]) + tilt]]));
  return [
    path("hit", bars(1)),
    path("miss", [...bars(0), ...crosses]),
    path("", [[[0, y(0)], [width, y(0)]]]),
    text(width / 2, height - 5, "One interval for each series. The line is the truth."),
  ].join("");
}

export default function show({ data, parentElement }) {
  const root = parentElement.querySelector(".picture");
  const find = (selector) => root.querySelector(selector);
  const slider = find("input");
  const listening = new AbortController();
  root.stop?.(); // a change of theme runs this again
  root.wanted ??= (data.edges.length - 2) / 2;

  const fill = (name, draw) => {
    const svg = find(`.${name} svg`);
    const { width, height } = svg.getBoundingClientRect();
    svg.innerHTML = draw(width, height);
  };

  const draw = () => {
    const at = data.lengths[slider.value];
    const filled = upTo(at.counts.length).filter((bar) => at.counts[bar]);
    const picked = filled.reduce((best, bar) => (Math.abs(bar - root.wanted) < Math.abs(best - root.wanted) ? bar : best));
    const starts = at.starts[picked];
    const values = starts.flatMap((start) => upTo(at.length).map((i) => data.values[(start + i) % data.values.length]));
    const [hits, joins] = [at.hits.filter(Boolean).length, starts.length - 1];
    find(".finding").textContent = at.finding;
    find("output").textContent = at.length;
    slider.setAttribute("aria-valuetext", `blocks of ${at.length}`);
    find(".resample figcaption").innerHTML =
      `<span><b>One resample</b>, whose mean is off by ${signed(average(values) - average(data.values), 2)}</span>` +
      `<span class="join">┊ ${joins} join${joins > 1 ? "s" : ""}</span>`;
    find(".intervals figcaption").innerHTML =
      `<b>100 such series</b><span><span class="hit">${hits} hit</span>, <span class="miss">✕ ${100 - hits} miss</span>. ` +
      `In the long run ${at.coverage} hit.</span>`;
    fill("data", (...size) => drawData(data, at, starts, ...size));
    fill("resample", (...size) => drawResample(data, at, values, ...size));
    fill("histogram", (...size) => drawHistogram(data, at, picked, ...size));
    fill("intervals", (...size) => drawIntervals(data, at, ...size));
  };

  const fit = () => {
    const room = innerHeight - Math.max(0, root.getBoundingClientRect().top) - BELOW;
    root.style.setProperty("--height", `${Math.min(Math.max(room, 460), 1000)}px`);
    draw();
  };

  for (const [name, colour] of Object.entries(data.colours)) root.style.setProperty(`--${name}`, colour);
  slider.max = data.lengths.length - 1;
  find(".stops").innerHTML = data.lengths.map(({ length }) => `<span>${length}</span>`).join("");
  find(".note").textContent = `Click a bar to see a resample from it. ${data.note}`;

  const on = (target, type, handle) => target.addEventListener(type, handle, { signal: listening.signal });
  on(slider, "input", draw);
  on(window, "resize", fit);
  on(find(".histogram svg"), "click", ({ currentTarget, clientX }) => {
    const { left, right } = currentTarget.getBoundingClientRect();
    root.wanted = Math.floor(scale(left, right, 0, data.edges.length - 1)(clientX));
    draw();
  });
  on(document, "keydown", (event) => {
    const typing = event.target.closest?.("input:not([type=range]), textarea");
    if (!KEYS[event.key] || typing || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    slider.valueAsNumber += KEYS[event.key];
    draw();
  });
  const watcher = new ResizeObserver(fit);
  watcher.observe(root);
  fit();
  root.stop = () => (listening.abort(), watcher.disconnect());
  return root.stop;
}
