// Saves a chart as a picture that stands alone: the headline and its detail above it, and notes below.
window.tsbootPicture ??= async (plot, { headline, detail, notes }, format, filename) => {
  const [WIDTH, MARGIN, SVG] = [1100, 32, "http://www.w3.org/2000/svg"];
  // A picture carries no web font, and a legend laid out for one runs together in its stand-in.
  const FONT = 'Arial, "Liberation Sans", Helvetica, sans-serif';
  const layout = JSON.parse(JSON.stringify(plot.layout, (key, value) => (key === "family" ? FONT : value)));
  layout.font = { ...layout.font, family: FONT };
  const size = { width: WIDTH - 2 * MARGIN, height: Math.round(1.25 * plot.clientHeight) };
  const drawn = await Plotly.toImage({ data: plot.data, layout }, { format: "svg", imageDataOnly: true, ...size });

  const picture = document.createElementNS(SVG, "svg");
  const set = (element, attributes) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  const add = (tag, attributes) => set(picture.appendChild(document.createElementNS(SVG, tag)), attributes);
  add("rect", { width: "100%", height: "100%", fill: layout.paper_bgcolor });

  let y = MARGIN - 8;
  const ruler = document.createElement("canvas").getContext("2d");
  const write = (text, pixels, weight, opacity) => {
    ruler.font = `${weight} ${pixels}px ${FONT}`;
    const lines = [];
    for (const word of text?.replaceAll("\u2060", "").match(/\S{1,40}\s*/gu) ?? []) {
      if (lines.length && ruler.measureText(lines.at(-1) + word).width <= size.width) lines[lines.length - 1] += word;
      else lines.push(word);
    }
    const style = { "font-family": FONT, "font-size": pixels, "font-weight": weight, fill: layout.font.color, opacity };
    const paragraph = add("text", style);
    for (const line of lines) {
      y += 1.3 * pixels;
      set(paragraph.appendChild(document.createElementNS(SVG, "tspan")), { x: MARGIN, y }).textContent = line;
    }
    if (lines.length) y += 8;
  };
  write(headline, 24, 700, 1);
  write(detail, 16, 400, 0.8);
  const chart = new DOMParser().parseFromString(drawn, "image/svg+xml").documentElement;
  picture.append(set(chart, { x: MARGIN, y: (y += 8) }));
  y += size.height;
  for (const note of notes) write(note, 14, 400, 0.8);
  const height = Math.ceil(y + MARGIN - 8);
  set(picture, { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` });

  const markup = new XMLSerializer().serializeToString(picture);
  let file = new Blob([markup], { type: "image/svg+xml" });
  if (format === "png") {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(markup)}` });
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 2 * WIDTH, height: 2 * height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    file = await new Promise((done) => canvas.toBlob(done));
  }
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file) });
  link.download = `${filename}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
};
