//! One derivation, from left to right, in step with the table.
//!
//! Two sets steer it. `allowed` holds the terminals on which every reduction since the last token
//! happens, so the next token must be one of them. A node's `wanted` holds those that its context can
//! go on with, so it avoids productions that reduce on none. A dead end is tried again a few times.

use super::sites::{SiteId, Sites, WayId};
use super::spines::{Link, excess};
use super::{Sampler, Sentence};
use crate::grammar::{Symbol, TerminalId, TerminalSet};

/// How often a node is tried before its parent is.
const MAX_TRIES: u32 = 3;
/// How many dead ends a derivation may meet, beyond one for each token.
const SPARE_DEAD_ENDS: usize = 30;

/// A nonterminal to derive, and how things stood before it.
struct Goal {
    site: SiteId,
    /// Its place in the spine, if it is on it.
    link: Option<usize>,
    wanted: TerminalSet,
    allowed: TerminalSet,
    /// How many tokens it may take beyond the fewest.
    slack: usize,
    terminal_count: usize,
    reduction_count: usize,
    tries: u32,
}

struct Node {
    goal: Goal,
    way: WayId,
    /// How many of its symbols, and of its nonterminals, are started.
    position: usize,
    child: usize,
    /// The fewest tokens that the other symbols take.
    planned: usize,
}

struct Derivation<'s, 'a> {
    sampler: &'s mut Sampler<'a>,
    spine: &'s [Link],
    /// FIRST of each link's way, given the links below it, and whether it can be empty.
    spine_firsts: Vec<(TerminalSet, bool)>,
    stack: Vec<Node>,
    allowed: TerminalSet,
    everything: TerminalSet,
    only_end: TerminalSet,
    sentence: Sentence,
}

impl Sampler<'_> {
    /// A sentence whose tree has `spine` at its top, or `None` at a dead end.
    pub(super) fn derive(&mut self, spine: &[Link], slack: usize) -> Option<Sentence> {
        let (mut everything, mut only_end) = (self.grammar.terminal_set(), self.grammar.terminal_set());
        self.grammar.terminals.ids().for_each(|terminal| _ = everything.insert(terminal));
        only_end.insert(TerminalId::END);
        let tokens = self.sites.shortest()? + excess(spine, &self.sites) + slack;
        let mut derivation = Derivation {
            spine,
            spine_firsts: vec![(self.grammar.terminal_set(), false); spine.len()],
            stack: Vec::new(),
            allowed: everything.clone(),
            everything,
            only_end,
            sentence: Sentence { terminals: Vec::new(), right_parse: Vec::new() },
            sampler: self,
        };
        for index in (0..spine.len()).rev() {
            derivation.spine_firsts[index] = derivation.first(spine[index].way, Some(index), 0, 0);
        }
        derivation.run(slack, tokens)
    }
}

impl Derivation<'_, '_> {
    fn run(mut self, slack: usize, tokens: usize) -> Option<Sentence> {
        // Enough for each token to lie below every production, yet an end to cycles of empty rules.
        let steps = tokens.saturating_add(4).saturating_mul(4 * self.sampler.grammar.productions.len());
        let mut dead_ends = tokens.saturating_add(SPARE_DEAD_ENDS);
        let root = self.goal(Sites::ROOT, (!self.spine.is_empty()).then_some(0), self.only_end.clone(), slack);
        let mut is_stuck = !self.start(root);
        for _ in 0..steps {
            if self.stack.is_empty() {
                return (!is_stuck).then_some(self.sentence);
            }
            dead_ends = dead_ends.checked_sub(is_stuck.into())?;
            is_stuck = !if is_stuck { self.retry() } else { self.step() };
        }
        None
    }

    fn goal(&self, site: SiteId, link: Option<usize>, wanted: TerminalSet, slack: usize) -> Goal {
        let (terminal_count, reduction_count) = (self.sentence.terminals.len(), self.sentence.right_parse.len());
        Goal { site, link, wanted, allowed: self.allowed.clone(), slack, terminal_count, reduction_count, tries: 0 }
    }

    fn start(&mut self, goal: Goal) -> bool {
        let way = match goal.link {
            Some(index) => Some(self.spine[index].way).filter(|&way| self.fits(way, &goal)),
            None => self.choose(&goal),
        };
        let Some(way) = way else { return false };
        let planned = self.sampler.sites.ways[way].length;
        self.stack.push(Node { goal, way, position: 0, child: 0, planned });
        true
    }

    /// Undoes the top node, and starts it anew unless it has had its tries.
    fn retry(&mut self) -> bool {
        let Some(Node { mut goal, .. }) = self.stack.pop() else { return false };
        self.sentence.terminals.truncate(goal.terminal_count);
        self.sentence.right_parse.truncate(goal.reduction_count);
        self.allowed = goal.allowed.clone();
        goal.tries += 1;
        goal.slack += goal.tries as usize - 1;
        goal.tries < MAX_TRIES && self.start(goal)
    }

    /// Takes the top node one symbol further, or reduces it.
    fn step(&mut self) -> bool {
        let (grammar, sites) = (self.sampler.grammar, &self.sampler.sites);
        let Some(node) = self.stack.last_mut() else { return false };
        let way = &sites.ways[node.way];
        node.position += 1;
        match grammar.productions[way.production].rhs.get(node.position - 1) {
            Some(&Symbol::Terminal(terminal)) => {
                let is_allowed = self.allowed.contains(terminal);
                self.allowed = if terminal == TerminalId::END { &self.only_end } else { &self.everything }.clone();
                self.sentence.terminals.extend((terminal != TerminalId::END).then_some(terminal));
                node.planned -= usize::from(terminal != TerminalId::END);
                is_allowed
            }
            Some(Symbol::Nonterminal(_)) => {
                let children = sites.children(node.way);
                let site = children[node.child];
                let taken = self.sentence.terminals.len() - node.goal.terminal_count;
                let spare = (sites.length(node.goal.site) + node.goal.slack).saturating_sub(taken + node.planned);
                let slack = match children.len() - node.child {
                    1 => spare,
                    left => self.sampler.rng.usize(..=2 * spare / left),
                };
                let link = link_below(self.spine, node.goal.link, node.child);
                node.planned -= sites.length(site);
                node.child += 1;
                let node = &self.stack[self.stack.len() - 1];
                let wanted = self.continuations(node.way, &node.goal, node.position, node.child);
                let goal = self.goal(site, link, wanted, slack);
                self.start(goal)
            }
            None => {
                self.allowed.intersect_with(way.lookahead);
                let can_go_on = meet(&self.allowed, &node.goal.wanted);
                if can_go_on {
                    self.sentence.right_parse.push(way.production);
                    self.stack.pop();
                }
                can_go_on
            }
        }
    }

    /// A random way within the slack, or else the shortest that fits.
    fn choose(&mut self, goal: &Goal) -> Option<WayId> {
        let Sampler { sites, rng, used, .. } = &mut *self.sampler;
        let ways = &sites.sites[goal.site].ways;
        let longest = sites.length(goal.site) + goal.slack;
        let affordable = ways.partition_point(|&way| sites.ways[way].length <= longest);
        // Of a few draws the best is the one that can use up much slack, and then one not used yet.
        let must_grow = rng.usize(..goal.slack + 4) >= 4;
        let draws = (0..3).map(|_| rng.usize(..affordable));
        let favourite = draws.min_by_key(|&index| {
            let way = ways[index];
            (must_grow && sites.children(way).is_empty(), goal.tries == 0 && used.contains(sites.ways[way].production))
        })?;
        let ways = &self.sampler.sites.sites[goal.site].ways;
        let order = (favourite..affordable).chain(0..favourite).chain(affordable..ways.len());
        order.map(|index| ways[index]).find(|&way| self.fits(way, goal))
    }

    fn fits(&self, way: WayId, goal: &Goal) -> bool {
        meet(self.sampler.sites.ways[way].lookahead, &goal.wanted)
            && meet(&self.continuations(way, goal, 0, 0), &goal.allowed)
    }

    /// The terminals that can come next, from `position` of a way on.
    fn continuations(&self, way: WayId, goal: &Goal, position: usize, child: usize) -> TerminalSet {
        let (mut terminals, can_be_empty) = self.first(way, goal.link, position, child);
        if can_be_empty {
            let mut after = goal.wanted.clone();
            after.intersect_with(self.sampler.sites.ways[way].lookahead);
            terminals.union_with(&after);
        }
        terminals
    }

    /// FIRST of a way from `position` on, where `child` is its next nonterminal.
    fn first(&self, way: WayId, link: Option<usize>, position: usize, child: usize) -> (TerminalSet, bool) {
        let Sampler { grammar, analysis, sites, .. } = &*self.sampler;
        let mut terminals = grammar.terminal_set();
        let symbols = &grammar.productions[sites.ways[way].production].rhs[position..];
        // Only nonterminals are passed, so the children count along with the symbols.
        let can_be_empty =
            symbols.iter().zip(child..).all(|(&symbol, child)| match link_below(self.spine, link, child) {
                Some(below) if matches!(symbol, Symbol::Nonterminal(_)) => {
                    terminals.union_with(&self.spine_firsts[below].0);
                    self.spine_firsts[below].1
                }
                _ => analysis.add_first(&[symbol], &mut terminals),
            });
        (terminals, can_be_empty)
    }
}

/// The link for a child of the node at `link`, if the spine goes on there.
fn link_below(spine: &[Link], link: Option<usize>, child: usize) -> Option<usize> {
    link.filter(|&index| spine[index].child == child && index + 1 < spine.len()).map(|index| index + 1)
}

fn meet(a: &TerminalSet, b: &TerminalSet) -> bool {
    a.words().iter().zip(b.words()).any(|(a, b)| a & b != 0)
}
