//! Chooses the lexeme that wins where several match the same text, and reports where nothing decides.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::dfa::{Dfa, StateId};
use super::texts::ShortestTexts;
use crate::base::collections::{IdVec, distinct};
use crate::base::diagnostics::{Edit, Fix, Problem, Problems};
use crate::grammar::lexicon::{Lexeme, LexemeId, Lexicon};
use crate::grammar::{Grammar, TerminalId, TerminalSet};

/// More overlaps than this probably come from one mistake, so the rest are not shown.
const MAX_OVERLAPS_SHOWN: usize = 20;

/// For each state the lexemes to try in turn: some that may give way, then at most one other.
pub(super) type Winners = IdVec<StateId, Vec<LexemeId>>;

pub(super) struct Priority<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    /// For each terminal in a `%rank` line, all that rank below it.
    below: BTreeMap<TerminalId, TerminalSet>,
}

impl<'a> Priority<'a> {
    pub(super) fn new(grammar: &'a Grammar, lexicon: &'a Lexicon, problems: &mut Problems) -> Option<Self> {
        let mut below: BTreeMap<_, _> =
            lexicon.ranks.iter().flatten().map(|&id| (id, grammar.terminal_set())).collect();
        for pair in lexicon.ranks.iter().flat_map(|line| line.windows(2).rev()) {
            let (winner, loser) = (pair[0], pair[1]);
            let mut losers = below[&loser].clone();
            losers.insert(loser);
            if losers.contains(winner) {
                let (winner, loser) = (&grammar.terminals[winner], &grammar.terminals[loser]);
                let message = format!("`%rank` puts {} both above and below {}", winner.name, loser.name);
                problems.push(Problem::error(message).label(winner.at, "").help("ranks carry over from line to line"));
                return None;
            }
            for (terminal, set) in &mut below {
                if *terminal == winner || set.contains(winner) {
                    set.union_with(&losers);
                }
            }
        }
        Some(Self { grammar, lexicon, below })
    }

    pub(super) fn is_contextual(&self, id: LexemeId) -> bool {
        self.lexicon.lexemes[id].terminal.is_some_and(|terminal| self.lexicon.contextual.contains(terminal))
    }

    /// Whether `a` wins over `b` on a text that both match. The first of these rules that tells them apart decides:
    ///
    /// 1. One is above the other in `%rank`.
    /// 2. A pattern of the user's beats one that lr1 has added.
    /// 3. An exact literal beats a literal that ignores case, which beats a regex. A regex with conditions that has only one
    ///    text, such as `^#`, counts as an exact literal.
    /// 4. One with conditions beats one with none, and then a contextual token beats an ordinary one. Each can still give way.
    /// 5. A token that has any rank beats a `%skip`.
    /// 6. Of two with conditions, the one that is written first wins.
    /// 7. A skip with a name beats one with none. Of two with different names, the one that is written first wins.
    pub(super) fn beats(&self, a: LexemeId, b: LexemeId) -> bool {
        let (first, second) = (&self.lexicon.lexemes[a], &self.lexicon.lexemes[b]);
        let below = |lexeme: &Lexeme| self.below.get(&lexeme.terminal?);
        let outranks = |a, b: &Lexeme| below(a).zip(b.terminal).is_some_and(|(set, b)| set.contains(b));
        if outranks(first, second) || outranks(second, first) {
            return outranks(first, second);
        }
        let strength = |id, lexeme: &Lexeme, other: &Lexeme| {
            let is_conditional = lexeme.is_conditional();
            let is_literal = !lexeme.pattern.is_regex || is_conditional && lexeme.has_fixed_text;
            let kind = if is_literal { 2 - u8::from(lexeme.pattern.ignore_case) } else { 0 };
            let beats_skip = other.terminal.is_none() && below(lexeme).is_some();
            let order = is_conditional.then_some(Reverse((lexeme.pattern.at, id)));
            let is_named_apart = other.terminal.is_none() && lexeme.name.is_some() && lexeme.name != other.name;
            let skip_order = is_named_apart.then_some(Reverse(lexeme.pattern.at));
            (!lexeme.is_implied, kind, is_conditional, self.is_contextual(id), beats_skip, order, skip_order)
        };
        strength(a, first, second) > strength(b, second, first)
    }

    /// Whether it makes no difference which of the two matches.
    fn have_same_effect(&self, a: LexemeId, b: LexemeId) -> bool {
        let effect = |id: LexemeId| {
            let lexeme = &self.lexicon.lexemes[id];
            (
                (lexeme.terminal, &lexeme.name),
                lexeme.mode_change,
                lexeme.finisher,
                lexeme.joins_lines,
                lexeme.is_conditional().then_some(id),
            )
        };
        effect(a) == effect(b)
    }

    /// Puts `matches` in the order in which to try them, or fails with two of them that no rule orders.
    fn order(&self, matches: &[LexemeId]) -> Result<Vec<LexemeId>, (LexemeId, LexemeId)> {
        let (mut left, mut candidates) = (matches.to_vec(), Vec::new());
        while !left.is_empty() {
            let mut unbeaten = left.iter().copied().filter(|&id| !left.iter().any(|&other| self.beats(other, id)));
            let Some(winner) = unbeaten.next() else { return Err((left[0], left[1])) };
            if let Some(tied) = unbeaten.find(|&other| !self.have_same_effect(winner, other)) {
                return Err((winner, tied));
            }
            candidates.push(winner);
            let may_give_way = self.is_contextual(winner) || self.lexicon.lexemes[winner].is_conditional();
            left.retain(|&other| may_give_way && !self.have_same_effect(winner, other));
        }
        Ok(candidates)
    }

    /// Chooses the winners of each state. An overlap that no rule decides is an error, and a lexeme of `starts` that
    /// never wins gets a warning.
    pub(super) fn winners(
        &self,
        dfa: &Dfa<Vec<LexemeId>>,
        starts: &[Vec<LexemeId>],
        texts: &ShortestTexts<'_>,
        problems: &mut Problems,
    ) -> Option<Winners> {
        let mut winners: Winners = vec![Vec::new(); dfa.matches.len()].into();
        let mut has_won: IdVec<LexemeId, bool> = vec![false; self.lexicon.lexemes.len()].into();
        let (mut orders, mut overlaps) = (HashMap::new(), HashSet::new());
        for &state in texts.states().iter().filter(|&&state| !dfa.matches[state].is_empty()) {
            let matches = &dfa.matches[state];
            match orders.entry(matches).or_insert_with(|| self.order(matches)) {
                Ok(candidates) => winners[state].clone_from(candidates),
                Err(pair) if overlaps.insert(*pair) => problems.push(self.overlap(*pair, &texts.quoted(state))),
                Err(_) => {}
            }
            if overlaps.len() == MAX_OVERLAPS_SHOWN {
                break;
            }
            for &id in matches {
                has_won[id] |= winners[state].iter().any(|&winner| self.have_same_effect(winner, id));
            }
        }
        if !overlaps.is_empty() {
            return None;
        }
        // The branches of one regex are written at one place, and it is enough that one of them wins.
        let lexemes = &self.lexicon.lexemes;
        let branches = lexemes.enumerate().filter(|&(id, lexeme)| has_won[id] && lexeme.is_conditional());
        let winning: HashSet<_> = branches.map(|(_, lexeme)| lexeme.pattern.at).collect();
        let is_lost =
            |&id: &LexemeId| !has_won[id] && !lexemes[id].is_implied && !winning.contains(&lexemes[id].pattern.at);
        for id in distinct(starts.iter().flatten().copied().filter(is_lost)) {
            let lost = texts.states().iter().find(|&&state| dfa.matches[state].contains(&id));
            let lost = lost.and_then(|&state| Some((*winners[state].last()?, texts.quoted(state))));
            problems.push(self.never_wins(id, lost));
        }
        Some(winners)
    }

    fn name(&self, id: LexemeId) -> &str {
        self.lexicon.lexemes[id].terminal.map_or("a `%skip`", |terminal| &self.grammar.terminals[terminal].name)
    }

    fn overlap(&self, (a, b): (LexemeId, LexemeId), text: &str) -> Problem {
        let (first, second) = (&self.lexicon.lexemes[a], &self.lexicon.lexemes[b]);
        let (name_a, name_b) = (self.name(a), self.name(b));
        let lines = match (first.terminal, second.terminal) {
            (one, other) if one == other => Vec::new(),
            (None, _) => vec![format!("%rank {name_b};")],
            (_, None) => vec![format!("%rank {name_a};")],
            _ => vec![format!("%rank {name_a} > {name_b};"), format!("%rank {name_b} > {name_a};")],
        };
        let (who, help) = if lines.is_empty() {
            let who =
                if first.terminal.is_some() { format!("two patterns of {name_a}") } else { "two `%skip`s".into() };
            (
                who,
                "they differ in an option such as `%push` or `%finish`, so change one or put it in another mode".into(),
            )
        } else {
            let ranks = match &lines[..] {
                [line] => format!("let the token win over every `%skip` with `{line}`"),
                _ => format!("say which wins: `{}`", lines.join("` or `")),
            };
            (format!("{name_a} and {name_b}"), format!("change a pattern, or {ranks}"))
        };
        let problem = Problem::error(format!("{who} both match {text}"))
            .label(second.pattern.at, format!("this matches {text}"))
            .label(first.pattern.at, "and so does this");
        let fix = |line: String| Fix::new(format!("Add `{line}`"), [Edit::LineAfter(second.pattern.at, line)]);
        lines.into_iter().map(fix).fold(problem.help(help), Problem::fix)
    }

    /// The warning for `id`. `lost` is a lexeme that beats it, with a text on which it does.
    fn never_wins(&self, id: LexemeId, lost: Option<(LexemeId, String)>) -> Problem {
        let at = self.lexicon.lexemes[id].pattern.at;
        let problem = Problem::warning(format!("{} can never match", self.name(id)));
        let Some((winner, text)) = lost else { return problem.label(at, "no text fits this pattern") };
        problem
            .label(at, "another pattern takes each text that this one matches")
            .label(self.lexicon.lexemes[winner].pattern.at, format!("this takes {text}"))
            .help(match [id, winner].map(|id| self.lexicon.lexemes[id].name.is_some()) {
                [true, true] => "write it before the other",
                _ => "remove it, rank it higher with `%rank`, or make the other token `%contextual`",
            })
    }
}
