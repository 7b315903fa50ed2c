//! One nondeterministic automaton for all patterns, by Thompson's construction.
//!
//! It reads *units*: code points for text, bytes for `%input &[u8]`.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

use super::pattern::{Parsed, cases};
use crate::base::collections::{FastMap, IdVec, id_type};
use crate::grammar::lexicon::LexemeId;

id_type! {
    /// A node of the automaton.
    NodeId
}
id_type! {
    /// A set of units.
    SetId
}

/// A set of units as inclusive ranges, in rising order.
pub(super) type UnitSet = Vec<(u32, u32)>;

pub(super) enum Node {
    /// Reads one unit of the set, and goes on to the node.
    Step(SetId, NodeId),
    /// Goes on to each of the nodes without reading.
    Split(Vec<NodeId>),
    Accept(LexemeId),
}

pub(super) struct Nfa {
    /// The nodes of one lexeme are adjacent, and its `Accept` is the first of them.
    pub(super) nodes: IdVec<NodeId, Node>,
    /// The node at which each lexeme's match begins.
    pub(super) entries: IdVec<LexemeId, NodeId>,
    pub(super) sets: IdVec<SetId, UnitSet>,
    /// The first lexeme that uses each set, for messages.
    pub(super) first_users: IdVec<SetId, LexemeId>,
}

impl Nfa {
    pub(super) fn new(patterns: &IdVec<LexemeId, Parsed<'_>>, bytes: bool) -> Self {
        let nfa = Self { nodes: IdVec::new(), entries: IdVec::new(), sets: IdVec::new(), first_users: IdVec::new() };
        let mut builder = Builder { nfa, bytes, sets: FastMap::default(), classes: FastMap::default() };
        for (id, pattern) in patterns.enumerate() {
            let accept = builder.nfa.nodes.push(Node::Accept(id));
            let entry = match pattern {
                Parsed::Regex(hir) => builder.regex(hir, accept),
                Parsed::Literal(literal) => literal.text.chars().rev().fold(accept, |next, c| {
                    let cases = if literal.ignore_case { cases(c) } else { vec![c] };
                    builder.chars(cases.into_iter().map(|c| (c, c)).collect(), next)
                }),
            };
            builder.nfa.entries.push(entry);
            while builder.nfa.first_users.len() < builder.nfa.sets.len() {
                builder.nfa.first_users.push(id);
            }
        }
        builder.nfa
    }

    /// The lexeme to which `node` belongs.
    pub(super) fn owner(&self, node: NodeId) -> Option<LexemeId> {
        (*self.nodes)[..=node.0 as usize].iter().rev().find_map(|node| match node {
            Node::Accept(lexeme) => Some(*lexeme),
            _ => None,
        })
    }
}

/// Each method adds the nodes that match something and then go on to `next`. It returns the first of those nodes.
struct Builder {
    nfa: Nfa,
    bytes: bool,
    sets: FastMap<UnitSet, SetId>,
    /// The set of each Unicode class, by the class's address, so that a large class in a counted repetition is not
    /// hashed for each copy.
    classes: FastMap<*const Hir, SetId>,
}

impl Builder {
    fn regex(&mut self, hir: &Hir, next: NodeId) -> NodeId {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(literal) => {
                let units: Vec<u32> = match std::str::from_utf8(&literal.0) {
                    Ok(text) if !self.bytes => text.chars().map(u32::from).collect(),
                    _ => literal.0.iter().map(|&byte| byte.into()).collect(),
                };
                units.iter().rev().fold(next, |next, &unit| self.step(vec![(unit, unit)], next))
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.step(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Class(Class::Unicode(class)) => {
                if let Some(&set) = self.classes.get(&std::ptr::from_ref(hir)) {
                    return self.nfa.nodes.push(Node::Step(set, next));
                }
                let first = self.chars(class.iter().map(|range| (range.start(), range.end())).collect(), next);
                if let Node::Step(set, after) = self.nfa.nodes[first]
                    && after == next
                {
                    self.classes.insert(hir, set);
                }
                first
            }
            HirKind::Capture(capture) => self.regex(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().fold(next, |next, part| self.regex(part, next)),
            HirKind::Alternation(parts) => {
                let firsts = parts.iter().map(|part| self.regex(part, next)).collect();
                self.nfa.nodes.push(Node::Split(firsts))
            }
            HirKind::Repetition(repetition) => {
                let (mut first, mut required) = (next, repetition.min);
                if let Some(max) = repetition.max {
                    for _ in required..max {
                        let body = self.regex(&repetition.sub, first);
                        first = self.nfa.nodes.push(Node::Split(vec![body, next]));
                    }
                } else {
                    let again = self.nfa.nodes.push(Node::Split(Vec::new()));
                    let body = self.regex(&repetition.sub, again);
                    self.nfa.nodes[again] = Node::Split(vec![body, next]);
                    first = if required == 0 { again } else { body };
                    required = required.saturating_sub(1);
                }
                (0..required).fold(first, |next, _| self.regex(&repetition.sub, next))
            }
        }
    }

    /// Matches one character of `ranges`. In byte input, that is the bytes of its UTF-8 form.
    fn chars(&mut self, ranges: Vec<(char, char)>, next: NodeId) -> NodeId {
        if !self.bytes || ranges.iter().all(|(_, last)| last.is_ascii()) {
            return self.step(ranges.into_iter().map(|(first, last)| (first.into(), last.into())).collect(), next);
        }
        let sequences: Vec<_> = ranges.into_iter().flat_map(|(first, last)| Utf8Sequences::new(first, last)).collect();
        let sequences: Vec<_> = sequences.iter().map(|sequence| sequence.as_slice()).collect();
        self.sequences(&sequences, next, &mut FastMap::default())
    }

    /// Matches one of the sorted UTF-8 `sequences`, as a tree of their prefixes. Equal subtrees are `shared`.
    fn sequences(
        &mut self,
        sequences: &[&[Utf8Range]],
        next: NodeId,
        shared: &mut FastMap<Vec<(NodeId, UnitSet)>, NodeId>,
    ) -> NodeId {
        let mut branches: Vec<(NodeId, UnitSet)> = Vec::new();
        for group in sequences.chunk_by(|a, b| a[0] == b[0]) {
            let tails: Vec<_> = group.iter().map(|sequence| &sequence[1..]).collect();
            let after = if tails[0].is_empty() { next } else { self.sequences(&tails, next, shared) };
            let range = (group[0][0].start.into(), group[0][0].end.into());
            match branches.iter_mut().find(|(node, _)| *node == after) {
                Some((_, set)) => set.push(range),
                None => branches.push((after, vec![range])),
            }
        }
        *shared.entry(branches).or_insert_with_key(|branches| {
            let steps = branches.iter().map(|(after, set)| self.step(set.clone(), *after)).collect();
            self.nfa.nodes.push(Node::Split(steps))
        })
    }

    fn step(&mut self, units: UnitSet, next: NodeId) -> NodeId {
        let set = *self.sets.entry(units).or_insert_with_key(|units| self.nfa.sets.push(units.clone()));
        self.nfa.nodes.push(Node::Step(set, next))
    }
}
