//! Compares the texts that regexes match, on Thompson's automata, which keep a regex's order of preference.

use std::collections::{BTreeSet, HashSet, VecDeque};

use regex_syntax::hir::{Class, Hir, HirKind};

/// A search gives up after this many sets of states, and a repetition is unrolled into at most this many states.
const MOST_STATES: usize = 2000;
const MATCH: usize = 0;

enum State {
    Match,
    /// Takes a character in one of these sorted ranges.
    Character(Vec<(char, char)>, usize),
    /// Goes on at each of these states, and prefers the earlier.
    Choice(Vec<usize>),
}

pub(super) struct Matcher {
    states: Vec<State>,
    start: usize,
}

impl Matcher {
    pub(super) fn new(regex: &Hir) -> Self {
        let mut matcher = Self { states: vec![State::Match], start: MATCH };
        matcher.start = matcher.add(regex, MATCH);
        matcher
    }

    fn push(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    /// Adds the states that match `regex` and then go on at `next`, and gives the first.
    fn add(&mut self, regex: &Hir, mut next: usize) -> usize {
        match regex.kind() {
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(literal) => (String::from_utf8_lossy(&literal.0).chars().rev())
                .fold(next, |next, c| self.push(State::Character(vec![(c, c)], next))),
            HirKind::Class(class) => {
                let ranges = match class {
                    Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
                    Class::Bytes(class) => {
                        class.iter().map(|range| (range.start().into(), range.end().into())).collect()
                    }
                };
                self.push(State::Character(ranges, next))
            }
            HirKind::Capture(group) => self.add(&group.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().fold(next, |next, part| self.add(part, next)),
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.add(choice, next)).collect();
                self.push(State::Choice(starts))
            }
            HirKind::Repetition(repetition) => {
                let end = next;
                for _ in 0..repetition.max.map_or(1, |max| max - repetition.min).min(MOST_STATES as u32) {
                    if self.states.len() < MOST_STATES {
                        let choice = self.push(State::Match);
                        let body = self.add(&repetition.sub, if repetition.max.is_none() { choice } else { next });
                        self.states[choice] = State::Choice(vec![body, end]);
                        next = choice;
                    }
                }
                for _ in 0..repetition.min.min(MOST_STATES as u32) {
                    if self.states.len() < MOST_STATES {
                        next = self.add(&repetition.sub, next);
                    }
                }
                next
            }
        }
    }

    /// Follows every choice from `states`, and gives the states reached, the preferred first.
    fn closure(&self, mut states: Vec<usize>) -> Vec<usize> {
        let (mut seen, mut reached) = (HashSet::new(), Vec::new());
        states.reverse();
        while let Some(state) = states.pop() {
            match &self.states[state] {
                _ if !seen.insert(state) => {}
                State::Choice(choices) => states.extend(choices.iter().rev()),
                _ => reached.push(state),
            }
        }
        reached
    }

    fn step(&self, states: &[usize], c: char) -> Vec<usize> {
        let next = |&state: &usize| match &self.states[state] {
            State::Character(ranges, next) => {
                ranges.get(ranges.partition_point(|range| range.1 < c)).filter(|range| range.0 <= c).map(|_| *next)
            }
            _ => None,
        };
        self.closure(states.iter().filter_map(next).collect())
    }

    fn ranges<'a>(&'a self, states: &'a [usize]) -> impl Iterator<Item = (char, char)> {
        states.iter().flat_map(|&state| match &self.states[state] {
            State::Character(ranges, _) => ranges.iter().copied(),
            _ => [].iter().copied(),
        })
    }

    pub(super) fn matches(&self, text: &str) -> bool {
        text.chars().fold(self.closure(vec![self.start]), |states, c| self.step(&states, c)).contains(&MATCH)
    }

    /// Finds a text that both match.
    pub(super) fn common_text(&self, other: &Self) -> Option<String> {
        self.search(other, |_| {}, |matches| matches)
    }

    /// Finds a text that the regex can match whole, but of which the crate `regex` takes only the start. That crate
    /// drops whatever it likes less than a match that it has found: `a|ab` takes `a` of `ab`.
    pub(super) fn text_cut_short(&self) -> Option<String> {
        let drop_after_match = |states: &mut Vec<usize>| {
            states.truncate(states.iter().position(|&state| state == MATCH).map_or(usize::MAX, |at| at + 1));
        };
        self.search(self, drop_after_match, |matches| !matches)
    }

    /// Finds a shortest text that `self` matches, and for which `is_wanted` holds of whether `other` matches it.
    fn search(&self, other: &Self, prune: fn(&mut Vec<usize>), is_wanted: fn(bool) -> bool) -> Option<String> {
        let start = (self.closure(vec![self.start]), other.closure(vec![other.start]));
        let (mut seen, mut queue) = (HashSet::new(), VecDeque::from([(start, String::new())]));
        while let Some(((ours, mut theirs), text)) = queue.pop_front().filter(|_| seen.len() < MOST_STATES) {
            prune(&mut theirs);
            if ours.contains(&MATCH) && is_wanted(theirs.contains(&MATCH)) {
                return Some(text);
            }
            if theirs.is_empty() && !is_wanted(false) {
                continue;
            }
            // Between two of these, all characters lead to the same states.
            let bounds = self.ranges(&ours).chain(other.ranges(&theirs));
            let bounds: BTreeSet<_> =
                bounds.flat_map(|(first, last)| [Some(first), (last..=char::MAX).nth(1)]).flatten().collect();
            for c in bounds {
                let next = (self.step(&ours, c), other.step(&theirs, c));
                if !next.0.is_empty() && seen.insert(next.clone()) {
                    queue.push_back((next, format!("{text}{c}")));
                }
            }
        }
        None
    }
}
