// Draws the output of `tmux capture-pane -e` as a picture of a terminal window.

const CELL = { width: 8.4, height: 18 };
const MARGIN = 14;
const BACKGROUND = "#16181d";
const FOREGROUND = "#d5d9e0";
const BASIC = [
  "#16181d",
  "#ef6b73",
  "#7fcf8b",
  "#e6bd68",
  "#6aaef5",
  "#cf94ee",
  "#5cc8d6",
  "#d5d9e0",
];

/** The strokes of a frame character, from the middle of its cell. Fonts leave gaps between them. */
const FRAMES = { "─": "lr", "│": "ud", "╭": "rd", "╮": "ld", "╰": "ru", "╯": "lu" };
const BLOCKS = "▏▎▍▌▋▊▉█";

function paletteColour(index) {
  if (index < 16) return BASIC[index % 8];
  const level = (step) => (step === 0 ? 0 : 55 + 40 * step);
  const cube = [36, 6, 1].map((size) => level(Math.floor((index - 16) / size) % 6));
  return `rgb(${index < 232 ? cube : new Array(3).fill(8 + 10 * (index - 232))})`;
}

function takeColour(codes) {
  return codes.shift() === 2 ? `rgb(${codes.splice(0, 3)})` : paletteColour(codes.shift());
}

function applyCodes(earlier, codes) {
  let style = { ...earlier };
  while (codes.length > 0) {
    const code = codes.shift();
    if (code === 0) style = {};
    else if (code === 1) style.bold = true;
    else if (code === 2) style.dim = true;
    else if (code === 22) style.bold = style.dim = false;
    else if (code === 38) style.colour = takeColour(codes);
    else if (code === 48) style.background = takeColour(codes);
    else if (code >= 30 && code <= 39) style.colour = BASIC[code - 30];
    else if (code >= 40 && code <= 49) style.background = BASIC[code - 40];
    else throw new Error(`cannot draw the attribute ${code}`);
  }
  return style;
}

/** Stretches of one style, each with its place. Every character is taken to fill one cell. */
function* runsOf(capture) {
  let style = {};
  for (const [row, line] of capture.split("\n").entries()) {
    let column = 0;
    for (const [index, part] of line.split("\x1b[").entries()) {
      const end = index === 0 ? -1 : part.indexOf("m");
      if (index > 0) style = applyCodes(style, part.slice(0, end).split(";").map(Number));
      const text = part.slice(end + 1);
      if (text) yield { row, column, text, ...style };
      column += text.length;
    }
  }
}

const round = (value) => Number(value.toFixed(1));
const left = (column) => round(MARGIN + column * CELL.width);

function box(column, y, cells, height, paint) {
  return `<rect x="${left(column)}" y="${y}" width="${round(cells * CELL.width)}" height="${height}" ${paint} shape-rendering="crispEdges"/>`;
}

function frame(column, y, text, colour) {
  const x = round(left(column) + (text.length * CELL.width) / 2);
  const [across, down] = [round((text.length * CELL.width) / 2), CELL.height / 2];
  const strokes = { l: `h-${across}`, r: `h${across}`, u: `v-${down}`, d: `v${down}` };
  const path = [...FRAMES[text[0]]].map((side) => `M${x} ${y + down}${strokes[side]}`).join("");
  return `<path d="${path}" stroke="${colour}"/>`;
}

function draw({ row, column, text, colour = FOREGROUND, background, bold, dim }) {
  const y = MARGIN + row * CELL.height;
  const paint = `fill="${dim ? "#868d99" : colour}"`;
  const pieces = [...text.matchAll(/─+|█+|[│╭╮╰╯▉-▏]|[^ ─│╭╮╰╯█-▏]+/g)].map(
    ({ 0: piece, index }) => {
      const at = column + index;
      if (piece[0] in FRAMES) return frame(at, y, piece, "#4a515e");
      const eighths = BLOCKS.indexOf(piece[0]) + 1;
      if (eighths > 0) return box(at, y + 3, (piece.length * eighths) / 8, CELL.height - 6, paint);
      const escaped = piece.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      const size = `textLength="${round(piece.length * CELL.width)}"`;
      return `<text x="${left(at)}" y="${y + 13}" ${size} ${paint}${bold ? ' font-weight="bold"' : ""}>${escaped}</text>`;
    },
  );
  return (
    (background ? box(column, y, text.length, CELL.height, `fill="${background}"`) : "") +
    pieces.join("")
  );
}

export function terminalSvg(capture, columns) {
  const width = round(2 * MARGIN + columns * CELL.width);
  const height = 2 * MARGIN + capture.trimEnd().split("\n").length * CELL.height;
  const font = 'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>`,
    `<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>`,
    ...[...runsOf(capture)].map(draw).filter(Boolean),
    "</svg>\n",
  ].join("\n");
}
