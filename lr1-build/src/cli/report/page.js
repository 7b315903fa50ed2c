// The views. The address says which is open: `#states/12`.

const data = JSON.parse(document.getElementById('data').textContent);
const ROWS_PER_PAGE = 50;
const FOLD = 6;
// How much of a long parse is shown at once.
const WINDOW = 24;
const MOST_TREE_NODES = 400;

// `tag.class`; strings among the children become text, never markup.
function element(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const child of children.flat(Infinity)) if (child != null && child !== false) node.append(child);
  return node;
}

const withProperties = Object.assign;
const link = (href, ...children) => withProperties(element('a', children), { href });
const stateLink = (state, text = state) => link(`#states/${state}`, text);
const spaced = items => items.map((item, index) => [index > 0 && ' ', item]);
const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
const card = (...children) => element('section.card', children);
const cell = content => content instanceof HTMLTableCellElement ? content : element('td', content);
const row = cells => element('tr', cells.map(cell));
const table = (heads, rows) => element('table', element('tr', heads.map(head => element('th', head))), rows);

const terminal = id => element('code.token', data.terminals[id]);
const nonterminal = id => element('code.rule', data.nonterminals[id].name);
const symbol = number => number < 0 ? nonterminal(-1 - number) : terminal(number);
const terminalSet = set => folded(data.sets[set], terminal);

// A long list shows its start, and the rest on a click.
function folded(values, show) {
  const list = element('span', spaced(values.slice(0, values.length > 2 * FOLD ? FOLD : undefined).map(show)));
  const onclick = () => list.replaceChildren(element('span', spaced(values.map(show))));
  if (values.length > 2 * FOLD) list.append(' ', withProperties(element('button.more', `${values.length - FOLD} more`), { onclick }));
  return list;
}

function production(id, dot) {
  const [lhs, rhs] = data.productions[id];
  const symbols = rhs.map(symbol);
  if (dot != null) symbols.splice(dot, 0, element('b.dot', '•'));
  return element('code', nonterminal(lhs), ' → ', symbols.length > 0 ? spaced(symbols) : 'ε');
}

// `view` is the address of page 0 without its number.
function paged(view, items, page, show) {
  const pages = Math.ceil(items.length / ROWS_PER_PAGE);
  const from = Math.min(page, pages - 1) * ROWS_PER_PAGE;
  const pageLink = (_, index) => withProperties(link(`#${view}/${index}`, `${index * ROWS_PER_PAGE}…`),
    { className: index === page ? 'current' : '' });
  return [pages > 1 && element('p.pages', spaced(Array.from({ length: pages }, pageLink))),
    show(items.slice(from, from + ROWS_PER_PAGE), from)];
}

function filter(placeholder, nodes, names) {
  const oninput = event => nodes.forEach((node, index) => {
    node.hidden = !names[index].toLowerCase().includes(event.target.value.toLowerCase());
  });
  return element('p', withProperties(element('input'), { type: 'search', placeholder, oninput }));
}

function grammarView(chosen) {
  const fills = new Map();
  const observer = new IntersectionObserver(entries => entries.filter(entry => entry.isIntersecting).forEach(entry => {
    observer.unobserve(entry.target);
    fills.get(entry.target)();
  }), { rootMargin: '800px' });
  const cards = data.rules.map((rule, index) => {
    const { picture, fill } = railroad(rule.shape);
    const title = rule.name + (rule.parameters.length > 0 ? `<${rule.parameters.join(', ')}>` : '');
    const node = card(element('h2', link(`#grammar/${index}`, element('code', title))), rule.docs && element('p.note', rule.docs), picture);
    node.classList.toggle('chosen', index === chosen);
    if (index < ROWS_PER_PAGE) fill();
    else fills.set(node, fill), observer.observe(node);
    return node;
  });
  return [filter('Find a rule', cards, data.rules.map(rule => rule.name)), cards];
}

function setsView() {
  const shown = data.nonterminals.filter(it => !it.isStart);
  const rows = shown.map(it => row([element('code.rule', it.name), [terminalSet(it.first), it.nullable && ' ε'], terminalSet(it.follow)]));
  return [filter('Find a nonterminal', rows, shown.map(it => it.name)), card(table(['Nonterminal', 'FIRST', 'FOLLOW'], rows))];
}

function methodsView() {
  const meanings = {
    lr0: 'reduces without looking ahead', slr: 'reduces on FOLLOW', lalr: 'merges states with the same items',
    minimal: 'merges only where that changes nothing', canonical: 'merges no states',
  };
  const conflicts = number => element(number > 0 ? 'td.number.bad' : 'td.number', number.toLocaleString('en'));
  const rows = data.methods.map(it => row([
    [element('code', it.name), it.name === data.method && element('span.badge', 'this report')],
    element('td.number', it.over ? `over ${it.over.toLocaleString('en')}` : it.states.toLocaleString('en')),
    ...it.over ? ['', ''] : [conflicts(it.sr), conflicts(it.rr)],
    element('span.note', meanings[it.name]),
  ]));
  return card(table(['Method', 'States', 'Shift/reduce', 'Reduce/reduce', ''], rows));
}

const conflictsOf = data.states.map(() => []);
data.conflicts.forEach((conflict, index) => conflictsOf[conflict.state].push(withProperties(conflict, { number: index + 1 })));

function items(state, withClosure) {
  const { kernel, closure } = data.states[state];
  const looksAhead = (id, dot) => data.method !== 'lr0' && (data.method !== 'slr' || dot === data.productions[id][1].length);
  const item = ([id, dot, set]) => row([element('td.item', production(id, dot)), looksAhead(id, dot) && terminalSet(set)]);
  const added = closure.flatMap(([lhs, set]) => data.nonterminals[lhs].productions.map(id => [id, 0, set]));
  return table(['Item', 'Lookahead'], [kernel.map(item), withClosure && added.map(it => withProperties(item(it), { className: 'closure' }))]);
}

function statesView(chosen = 0) {
  const id = Math.min(chosen, data.states.length - 1);
  const state = data.states[id];
  const sources = data.states.flatMap((it, from) => [...it.shifts, ...it.gotos].some(([, to]) => to === id) ? [from] : []);
  const onchange = event => location.hash = `#states/${event.target.value}`;
  const picker = withProperties(element('input'), { type: 'number', min: 0, max: data.states.length - 1, value: id, onchange });
  const actions = [
    conflictsOf[id].map(it => row([terminal(it.terminal), element(it.fork ? 'td' : 'td.bad', link(`#conflict/${it.number}`, `${it.fork ? 'fork' : 'conflict'} ${it.number}`))])),
    state.accepts && row([terminal(0), 'accept']),
    state.reductions.map(([reduced, set]) => row([terminalSet(set), [`reduce ${reduced}: `, production(reduced)]])),
    state.shifts.map(([on, to]) => row([terminal(on), stateLink(to, `shift ${to}`)])),
    state.gotos.map(([on, to]) => row([nonterminal(on), stateLink(to, `goto ${to}`)])),
  ];
  return [
    element('p', element('label', 'State ', picker), !state.reachable && ' Precedence leaves it unreachable.'),
    sources.length > 0 && element('p.note', 'Reached from ', folded(sources, from => stateLink(from))),
    element('div.columns', card(items(id, true)), card(table(['On', 'Action'], actions))),
  ];
}

// A cell for each terminal that is no error.
function actionCells(id) {
  const state = data.states[id];
  const cells = new Map();
  for (const [reduced, set] of state.reductions) {
    const title = production(reduced).textContent;
    for (const on of data.sets[set]) cells.set(on, withProperties(element('span', `r${reduced}`), { title }));
  }
  for (const [on, to] of state.shifts) cells.set(on, stateLink(to, `s${to}`));
  if (state.accepts) cells.set(0, element('b', 'acc'));
  for (const it of conflictsOf[id]) {
    const actions = [...it.shifts ? [cells.get(it.terminal).textContent] : [], ...it.reductions.map(reduced => `r${reduced}`)];
    cells.set(it.terminal, element(it.fork ? 'td' : 'td.bad', link(`#conflict/${it.number}`, actions.join('/'))));
  }
  return cells;
}

function tableView(page = 0) {
  return paged('table', data.states, page, (states, from) => {
    const actions = states.map((_, index) => actionCells(from + index));
    const gotos = states.map(state => new Map(state.gotos.map(([on, to]) => [on, stateLink(to)])));
    const used = rows => [...new Set(rows.flatMap(cells => [...cells.keys()]))].sort((a, b) => a - b);
    const [terminals, nonterminals] = [used(actions).sort((a, b) => (a === 0) - (b === 0)), used(gotos)];
    const rows = states.map((_, index) => row([stateLink(from + index),
      ...terminals.map(on => actions[index].get(on)), ...nonterminals.map(on => gotos[index].get(on))]));
    const reduced = [...new Set(states.flatMap(state => state.reductions.map(([id]) => id))
      .concat(states.flatMap((_, index) => conflictsOf[from + index].flatMap(it => it.reductions))))].sort((a, b) => a - b);
    return [element('section.card.grid', table(['State', ...terminals.map(terminal), ...nonterminals.map(nonterminal)], rows)),
      card(table(['', 'Production'], reduced.map(id => row([`r${id}`, production(id)]))))];
  });
}

const kind = conflict => (conflict.shifts ? 'shift/reduce' : 'reduce/reduce') + (conflict.fork ? ' fork' : '');

function conflictsView(page = 0) {
  if (data.conflicts.length === 0) return card(`With the method ${data.method} the grammar has no conflicts.`);
  const line = it => row([link(`#conflict/${it.number}`, `${it.number}: ${kind(it)}`), stateLink(it.state), terminal(it.terminal),
    it.cases[0]?.verdict, element('code', it.cases[0]?.sides.find(side => side.sentence)?.sentence)]);
  return [
    paged('conflicts', data.conflicts, page, shown => card(table(['Conflict', 'State', 'Token', 'Verdict', 'Example'], shown.map(line)))),
    element('h2', 'By cause'), data.reports.map(report => card(element('pre', report))),
  ];
}

function conflictView(number) {
  const conflict = data.conflicts[number - 1];
  if (!conflict) return conflictsView();
  const side = ({ action, sentence, tree }) => card(element('h2', `The parser ${action.replaceAll('`', '')}`),
    tree ? [element('p', element('code', sentence)), forest([tree])] : element('p.note', 'No input calls for this.'));
  return [
    element('h2', `Conflict ${number}: ${kind(conflict)} on `, terminal(conflict.terminal), ' in ', stateLink(conflict.state, `state ${conflict.state}`)),
    conflict.cases.map(it => [element('p', element('span.badge', it.verdict)), element('div.columns', it.sides.map(side))]),
    card(items(conflict.state, false)),
  ];
}

// Replays the recorded steps; nothing is parsed here.
function stackAfter(stepCount) {
  const stack = [{ state: data.parse.start }];
  for (const [state, id, text] of data.parse.steps.slice(0, stepCount)) {
    if (text != null) {
      stack.push({ state, symbol: id, tree: text || data.terminals[id], size: 1 });
      continue;
    }
    const [lhs, rhs] = data.productions[id];
    const children = stack.splice(stack.length - rhs.length);
    const size = children.reduce((sum, child) => sum + child.size, 1);
    const isSmall = size <= MOST_TREE_NODES / 2;
    const tree = [data.nonterminals[lhs].name, ...isSmall ? children.map(child => child.tree) : ['…']];
    stack.push({ state, symbol: -1 - lhs, tree, size: isSmall ? size : 2 });
  }
  return stack;
}

function parseView(chosen = 0) {
  if (!data.parse) return card('To step through a parse, write the report with ', element('code', '--input FILE'), '.');
  const { steps, error, found } = data.parse;
  const scene = element('div');
  const slider = withProperties(element('input'), { type: 'range', min: 0, max: steps.length, ariaLabel: 'Step', oninput: () => show(+slider.value) });
  const button = (textContent, target) => withProperties(element('button'), { textContent, onclick: () => show(target(+slider.value)) });
  function show(wanted) {
    const at = slider.value = Math.max(0, Math.min(wanted, steps.length));
    history.replaceState(null, '', `#parse/${at}`);
    const stack = stackAfter(at);
    const top = stack.slice(-WINDOW);
    const rest = steps.slice(at).filter(step => step.length > 2);
    const [state, id, text] = steps[at] ?? [];
    const action = at === steps.length ? (error ? element('pre.bad', error) : 'accept')
      : text != null ? ['shift ', terminal(id), ' and go to ', stateLink(state)] : [`reduce ${id}: `, production(id)];
    scene.replaceChildren(
      card(element('table', [
        ['Step', `${at} of ${steps.length}`],
        ['Stack', [stack.length > WINDOW && '… ', spaced(top.map(it => element('span.chip', it.tree && [symbol(it.symbol), ' '], stateLink(it.state))))]],
        ['Input', [spaced(rest.slice(0, WINDOW).map(step => element('code.token', step[2]))), ' ', rest.length > WINDOW ? '…' : element('code', found ?? '?')]],
        ['Next', action],
      ].map(([head, content]) => element('tr', element('th', head), cell(content))))),
      card(at > 0 ? forest(top.flatMap(it => it.tree ? [it.tree] : [])) : element('p.note', 'The trees grow here. The arrow keys step too.')),
      card(items(stack.at(-1).state, false)));
  }
  document.onkeydown = event => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step && event.target !== slider && !event.altKey) show(+slider.value + step);
  };
  show(chosen);
  return [element('p.controls', button('First', () => 0), button('Back', at => at - 1), button('Step', at => at + 1), button('Last', () => steps.length), slider), scene];
}

const tabs = [
  ['grammar', 'Grammar', grammarView], ['sets', 'FIRST and FOLLOW', setsView], ['methods', 'Methods', methodsView],
  ['states', 'States', statesView], ['table', 'Table', tableView], ['conflicts', 'Conflicts', conflictsView], ['parse', 'Parse', parseView],
];

function route() {
  const [name, number] = location.hash.slice(1).split('/');
  const [tab, , view] = tabs.find(it => it[0] === (name === 'conflict' ? 'conflicts' : name)) ?? tabs[0];
  const states = data.methods.find(it => it.name === data.method).states;
  const figures = [count(data.productions.length - 1, 'production'), count(states, 'state'), count(data.conflicts.length, 'conflict'), data.method];
  document.title = `${data.name} · lr1`;
  document.onkeydown = null;
  document.querySelector('header').replaceChildren(
    element('h1', data.name, element('span.note', figures.join(' · '))),
    element('nav', tabs.map(([id, title]) => withProperties(link(`#${id}`, title), { className: id === tab ? 'current' : '' }))));
  const content = (name === 'conflict' ? conflictView : view)(/^\d+$/.test(number) ? +number : undefined);
  document.querySelector('main').replaceWith(element('main', content));
  const chosen = document.querySelector('.chosen');
  if (chosen) chosen.scrollIntoView();
  else scrollTo(0, 0);
}

addEventListener('hashchange', route);
route();
