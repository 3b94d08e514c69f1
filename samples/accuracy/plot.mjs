// A line chart as SVG text, for x from 0 to 2.
const [WIDTH, HEIGHT] = [720, 360];
const BOX = { left: 48, right: 704, top: 64, bottom: 324 };
/** Told apart by dashes as well as by colours. */
const STROKES = [
  'stroke="#0072b2" stroke-width="2"',
  'stroke="#d55e00" stroke-width="1.6" stroke-dasharray="6 3"',
  'stroke="#009e73" stroke-width="1.8" stroke-dasharray="2 3"',
];
const EXACT = 'stroke="#bbb" stroke-width="4"';

const toX = (x) => (BOX.left + ((BOX.right - BOX.left) * x) / 2).toFixed(1);
const text = (x, y, words, style = "") => `<text x="${x}" y="${y}" ${style}>${words}</text>`;
const dot = (x, y) => `<circle cx="${x}" cy="${y}" r="3"/>`;
const line = (points, stroke, { toY }) =>
  `<polyline fill="none" ${stroke} points="${points.map(([x, y]) => `${toX(x)},${toY(y)}`).join(" ")}"/>`;

/** The vertical axis that holds some values, in whole steps. */
function scaleFor(values) {
  const step = Math.max(...values) - Math.min(...values) > 3 ? 1 : 0.25;
  const low = step * Math.floor(Math.min(...values) / step);
  const high = step * Math.ceil(Math.max(...values) / step);
  return { low, high, step, toY: (y) => (BOX.bottom - ((BOX.bottom - BOX.top) * (y - low)) / (high - low)).toFixed(1) };
}

function axes({ low, high, step, toY }) {
  const rule = 'stroke="#e4e4e4"';
  const marks = [];
  for (let x = 0; x <= 2; x += 0.25) {
    marks.push(`<path d="M${toX(x)} ${BOX.top}V${BOX.bottom}" ${rule}/>`);
    marks.push(text(toX(x), BOX.bottom + 18, x, 'text-anchor="middle"'));
  }
  for (let y = low; y <= high; y += step) {
    marks.push(`<path d="M${BOX.left} ${toY(y)}H${BOX.right}" ${rule}/>`);
    marks.push(text(BOX.left - 8, toY(y), y, 'text-anchor="end" dy="4"'));
  }
  return marks;
}

function legend(labels) {
  const entries = [["sin 3x + step", EXACT], ...labels.map((label, index) => [label, STROKES[index]])];
  const marks = entries.flatMap(([label, stroke], index) => {
    const x = BOX.left + 124 + 134 * index;
    return [`<path d="M${x} 46h26" ${stroke}/>`, text(x + 32, 50, label)];
  });
  return [dot(BOX.left + 4, 46), text(BOX.left + 14, 50, "source nodes"), ...marks];
}

/** `exact`, `nodes` and each of `curves`, by its label, are lists of [x, y]. */
export function plot({ title, exact, nodes, curves }) {
  const scale = scaleFor([exact, ...Object.values(curves)].flat().map(([, y]) => y));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(BOX.left, 24, title, 'font-size="15" font-weight="bold"'),
    ...legend(Object.keys(curves)),
    ...axes(scale),
    line(exact, EXACT, scale),
    ...Object.values(curves).map((points, index) => line(points, STROKES[index], scale)),
    ...nodes.map(([x, y]) => dot(toX(x), scale.toY(y))),
    "</svg>\n",
  ].join("\n");
}
