// Railroad diagrams. A piece has a width, reaches `up` and `down` from its track, and draws itself.

function svg(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = '13px monospace';
const textWidth = text => Math.ceil(ruler.measureText(text).width);

const BEND = 10;
const GAP = 12;
const track = (out, d) => out.append(svg('path', { d }));
const bend = (dx, dy, sweep) => `a${BEND} ${BEND} 0 0 ${sweep} ${dx * BEND} ${dy * BEND}`;

function drawCentred(out, piece, x, y, width) {
  const margin = (width - piece.width) / 2;
  track(out, `M${x} ${y}h${margin}m${piece.width} 0h${margin}`);
  piece.draw(out, x + margin, y);
}

function station({ text, rule }) {
  const width = textWidth(text) + 20;
  const isRule = rule != null;
  const draw = (out, x, y) => out.append(svg(isRule ? 'a' : 'g', isRule ? { href: `#grammar/${rule}` } : {},
    svg('rect', { x, y: y - 12, width, height: 24, rx: isRule ? 3 : 12, class: isRule ? 'rule' : 'token' }),
    svg('text', { x: x + width / 2, y: y + 4 }, text)));
  return { width, up: 12, down: 12, draw };
}

const largest = (pieces, key) => pieces.reduce((most, piece) => Math.max(most, piece[key]), 0);

function sequence(pieces) {
  const draw = (out, x, y) => pieces.forEach((piece, index) => {
    if (index > 0) track(out, `M${x - GAP} ${y}h${GAP}`);
    piece.draw(out, x, y);
    x += piece.width + GAP;
  });
  const width = Math.max(0, pieces.reduce((sum, piece) => sum + piece.width + GAP, -GAP));
  return { width, up: largest(pieces, 'up'), down: largest(pieces, 'down'), draw };
}

const drop = (above, below) => Math.max(2 * BEND, above.down + 8 + below.up);

function choice(pieces) {
  if (pieces.length < 2) return sequence(pieces);
  const inner = largest(pieces, 'width');
  const offsets = [0];
  for (let i = 1; i < pieces.length; i++) offsets.push(offsets[i - 1] + drop(pieces[i - 1], pieces[i]));
  const draw = (out, x, y) => pieces.forEach((piece, index) => {
    const fall = offsets[index] - 2 * BEND;
    track(out, index === 0 ? `M${x} ${y}h${2 * BEND}m${inner} 0h${2 * BEND}`
      : `M${x} ${y}${bend(1, 1, 1)}v${fall}${bend(1, 1, 0)}m${inner} 0${bend(1, -1, 0)}v${-fall}${bend(1, -1, 1)}`);
    const [left, level] = [x + 2 * BEND, y + offsets[index]];
    track(out, `M${left + piece.width} ${level}h${inner - piece.width}`);
    piece.draw(out, left, level);
  });
  return { width: inner + 4 * BEND, up: pieces[0].up, down: offsets.at(-1) + pieces.at(-1).down, draw };
}

function repeat(item, between) {
  const [inner, offset] = [Math.max(item.width, between.width), drop(item, between)];
  const draw = (out, x, y) => {
    const fall = offset - 2 * BEND;
    drawCentred(out, item, x, y, inner + 2 * BEND);
    track(out, `M${x + BEND} ${y}${bend(-1, 1, 0)}v${fall}${bend(1, 1, 0)}m${inner} 0${bend(1, -1, 0)}v${-fall}${bend(-1, -1, 0)}`);
    drawCentred(out, between, x + BEND, y + offset, inner);
  };
  return { width: inner + 2 * BEND, up: item.up, down: offset + between.down, draw };
}

function layOut(shape) {
  if (shape.choice) return choice(shape.choice.map(layOut));
  if (shape.sequence) return sequence(shape.sequence.map(layOut));
  if (shape.repeat) return repeat(layOut(shape.repeat), layOut(shape.between ?? { sequence: [] }));
  return station(shape);
}

// The picture has its size at once, and its content when `fill` is called.
function railroad(shape) {
  const piece = layOut(shape);
  const y = Math.max(piece.up, 8) + 2;
  const picture = svg('svg', { width: piece.width + 36, height: y + Math.max(piece.down, 8) + 2 });
  const fill = () => {
    track(picture, `M2 ${y - 7}v14m0 -7h16m${piece.width} 0h16m0 -7v14`);
    piece.draw(picture, 18, y);
  };
  return { picture, fill };
}
