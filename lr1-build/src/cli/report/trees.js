// Trees side by side, with the leaves on one line. A leaf is a string, and a node `[name, ...children]`.

const LEVEL = 38;

function forest(trees) {
  const measure = tree => {
    if (typeof tree === 'string') return { name: tree, children: [], height: 0, width: textWidth(tree) + 14 };
    const children = (tree.length > 1 ? tree.slice(1) : ['ε']).map(measure);
    const inner = children.reduce((sum, child) => sum + child.width, 0);
    const width = Math.max(inner, textWidth(tree[0]) + 22);
    return { name: tree[0], children, height: largest(children, 'height') + 1, inner, width };
  };
  const roots = trees.map(measure);
  const top = largest(roots, 'height');
  const picture = svg('svg', { width: roots.reduce((sum, root) => sum + root.width, 0), height: top * LEVEL + 26 });
  const draw = (node, left) => {
    const [x, y] = [left + node.width / 2, (top - node.height) * LEVEL + 13];
    let next = left + (node.width - node.inner) / 2;
    for (const child of node.children) {
      const [childX, childY] = draw(child, next);
      if (child.name !== '•') track(picture, `M${x} ${y + 10}L${childX} ${y + LEVEL - 10}V${childY - 10}`);
      next += child.width;
    }
    const width = textWidth(node.name) + 12;
    if (node.height > 0) picture.append(svg('rect', { x: x - width / 2, y: y - 10, width, height: 20, rx: 3, class: 'rule' }));
    picture.append(svg('text', { x, y: y + 4, class: node.name === '•' ? 'dot' : '' }, node.name));
    return [x, y];
  };
  roots.reduce((left, root) => (draw(root, left), left + root.width), 0);
  return picture;
}
