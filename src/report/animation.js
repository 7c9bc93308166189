// Draws a lengthwise section of the flow and the wall. `data` comes from case_plots.cpp.
const [view, caption] = ["view", "caption"].map((id) => document.getElementById(id));
const pen = view.getContext("2d");
const [left, width, middle, halfHeight] = [230, 1260, 400, 370];

const peak = (values) => data.frames.reduce(
  (most, frame) => [].concat(values(frame)).reduce((m, v) => Math.max(m, Math.abs(v)), most), 0);
const peakVelocity = peak((frame) => frame.velocity);
const peakDisplacement = peak((frame) => frame.displacement);
const peakPressure = peak((frame) => frame.inletPressure);
const over = (value, scale) => (scale > 0 ? value / scale : 0);

// A thin wall is drawn thicker, and motion too small or too large to see is rescaled.
const trueWallShare = 1 - data.inner / data.outer;
const wallShare = Math.min(Math.max(trueWallShare, 0.16), 0.7);
const trueShift = peakDisplacement / data.length;
const shift = trueShift >= 0.02 && trueShift <= 0.15 ? trueShift : 0.06;

const fluidHeight = (s) => halfHeight * (1 - wallShare) * s / data.inner;
const solidHeight = (s) =>
  halfHeight * (1 - wallShare * (data.outer - s) / (data.outer - data.inner));
const moved = (share, u) => left + width * (share + shift * over(u, peakDisplacement));

function trace(points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function drawFluid(frame) {
  const [inlet, outlet] = [0, 1].map((share) => moved(share, frame.displacement[0]));
  const strength = over(frame.inletPressure, peakPressure);
  const colour = strength > 0 ? "213, 94, 0" : "0, 114, 178";
  const shading = pen.createLinearGradient(inlet, 0, outlet, 0);
  shading.addColorStop(0, `rgba(${colour}, ${0.55 * Math.abs(strength)})`);
  shading.addColorStop(1, `rgba(${colour}, 0)`);
  pen.fillStyle = shading;
  pen.fillRect(inlet, middle - fluidHeight(data.inner), outlet - inlet, 2 * fluidHeight(data.inner));
}

function drawProfile(frame, side, x) {
  const tips = data.fluid.map((s, i) =>
    [x + 0.17 * width * over(frame.velocity[i], peakVelocity), middle + side * fluidHeight(s)]);
  pen.strokeStyle = pen.fillStyle = "#222";
  pen.lineWidth = 1.5;
  trace([[x, middle], [x, tips.at(-1)[1]]]);
  pen.stroke();
  for (let arrow = 0.5; arrow < 7; ++arrow) {
    const [tip, y] = tips[data.fluid.findIndex((s) => s >= data.inner * arrow / 7)];
    const head = Math.max(-14, Math.min(14, tip - x));
    trace([[x, y], [tip, y]]);
    pen.stroke();
    trace([[tip, y], [tip - head, y - head / 3], [tip - head, y + head / 3]]);
    pen.fill();
  }
  pen.lineWidth = 4;
  trace(tips);
  pen.stroke();
}

function drawWall(frame, side) {
  const fibre = (share) => data.solid.map((s, i) =>
    [moved(share, frame.displacement[i]), middle + side * solidHeight(s)]);
  pen.fillStyle = "#e8dfcf";
  pen.strokeStyle = "#7a6f5c";
  pen.lineWidth = 2;
  trace([...fibre(0), ...fibre(1).reverse()]);
  pen.closePath();
  pen.fill();
  pen.stroke();
  for (let line = 1; line < 20; ++line) {
    trace(fibre(line / 20));
    pen.stroke();
  }
  pen.fillStyle = "#444";
  pen.fillRect(left - 30, middle + side * halfHeight, width + 60, side * 10);
}

function draw(frame) {
  pen.clearRect(0, 0, view.width, view.height);
  drawFluid(frame);
  for (const side of [-1, 1]) {
    drawWall(frame, side);
    for (const share of [0.28, 0.72]) drawProfile(frame, side, left + share * width);
  }
}

const rounded = (value) =>
  (value < 1e6 ? Number(value.toPrecision(3)).toString() : value.toExponential(2));
caption.textContent = [
  `The inlet is on the left. Arrows show the velocity, up to ${rounded(peakVelocity)}.`,
  `Orange is positive pressure and blue negative, up to ${rounded(peakPressure)}.`,
  shift !== trueShift && trueShift > 0
    ? `Displacements are drawn ${rounded(shift / trueShift)} times their size.` : "",
  wallShare !== trueWallShare ? "The wall's thickness is not to scale." : "",
  "Length and width have separate scales.",
].join(" ");
makePlayer(data.frames.map((frame) => frame.time), 40, (i) => draw(data.frames[i]));
