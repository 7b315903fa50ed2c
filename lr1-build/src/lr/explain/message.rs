//! The words of a conflict report.

use super::advice::Advice;
use super::draw::{around_dot, differing_parts, draw};
use super::fixes::Fixes;
use super::group::Group;
use super::tree::Tree;
use super::{ActionPair, Choice, Counterexample, Input, operators, quoted};
use crate::base::diagnostics::{Edit, Fix, Location, Problem, Severity};
use crate::grammar::Method;
use crate::grammar::settings::Dialect;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::items::Item;

/// How many more alternatives of a group are pointed at, and how many of its tokens are named.
const MOST_LABELS: usize = 4;
const MOST_TOKENS: usize = 8;

/// What is known of a group of conflicts, with one of them as the example.
pub(super) struct Report<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) group: &'a Group<'a>,
    pub(super) pair: ActionPair,
    pub(super) example: Counterexample,
    /// An item that calls for the second choice.
    pub(super) second_item: Option<Item>,
    /// A stronger method that has no such conflict.
    pub(super) method: Option<Method>,
}

fn token(grammar: &Grammar, id: TerminalId) -> String {
    if id == TerminalId::END { "the end of input".to_owned() } else { quoted(&grammar.terminals[id].name) }
}

fn rule(grammar: &Grammar, id: ProductionId) -> String {
    quoted(&grammar.nonterminals[grammar.productions[id].lhs].name)
}

impl Choice {
    pub(crate) fn describe(self, grammar: &Grammar, terminal: TerminalId) -> String {
        match self {
            Self::Shift if terminal == TerminalId::END => "accepts".to_owned(),
            Self::Shift => format!("shifts {}", token(grammar, terminal)),
            Self::Reduce(id) => format!("reduces to {}", rule(grammar, id)),
        }
    }
}

impl Report<'_> {
    pub(super) fn problem(&self, severity: Severity, fixes: &mut Fixes<'_>) -> Problem {
        let grammar = self.input.grammar;
        let kind = if self.pair.choices[1] == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
        let verdict = match self.method {
            Some(_) => format!("the method `{}` is too weak for this grammar", self.input.method.name()),
            None if self.example.is_ambiguous => "the grammar is ambiguous".to_owned(),
            None if !self.example.is_allowed => "precedence seems to make one choice a dead end".to_owned(),
            None => "one token of lookahead cannot decide".to_owned(),
        };
        let mut problem =
            Problem::new(severity, format!("{kind} conflict on {}: {verdict}", token(grammar, self.pair.terminal)));
        for (at, text) in self.labels() {
            problem = problem.label(at, text);
        }
        problem.notes = self.examples();
        if self.group.conflicts.len() > 1 {
            let mut names: Vec<_> =
                self.group.terminals.iter().take(MOST_TOKENS).map(|&id| token(grammar, id)).collect();
            names.extend(
                self.group.terminals.len().checked_sub(MOST_TOKENS + 1).map(|more| format!("and {} more", more + 1)),
            );
            problem = problem.note(format!(
                "{} conflicts have this cause, on {}",
                self.group.conflicts.len(),
                names.join(", ")
            ));
        }
        let mut advice = self.advice(fixes);
        let is_between_rules = self.example.is_ambiguous && !self.group.is_operators && !self.use_same_alternatives();
        if is_between_rules
            && (self.method, self.input.file.dialect) == (None, Dialect::Lr)
            && let Some(line) = fixes.fork(self.group)
        {
            advice.help +=
                &format!(";\nto keep both, add `{line}`, and `%prefer 1` to the alternative that should win");
            for prefer in self.input.prefer_fixes(&self.example.trees) {
                let edits = prefer.edits.into_iter().chain([self.fork_edit(&line)]);
                advice.fixes.push(Fix::new(format!("{}, with `{line}`", prefer.title), edits));
            }
        }
        advice.add_to(problem)
    }

    /// Puts a `%fork` line before the first rule that is reduced.
    fn fork_edit(&self, line: &str) -> Edit {
        Edit::LineBefore(self.input.grammar.productions[self.group.reductions[0]].at, line.to_owned())
    }

    /// The warning for a fork at which the example's two parses tie.
    pub(super) fn tie(&self) -> Problem {
        let next = token(self.input.grammar, self.pair.terminal);
        let mut problem = Problem::warning(format!("the fork on {next} is ambiguous: two parses of an input tie"));
        for (at, text) in self.labels() {
            problem = problem.label(at, text);
        }
        problem.notes = self.examples();
        let directive = if self.input.file.dialect == Dialect::Yacc { "%dprec 1" } else { "%prefer 1" };
        let help = match self.use_same_alternatives() {
            true => "both parses use the same alternatives, so only precedence, `%shift` or other rules can decide"
                .to_owned(),
            false => format!("write `{directive}` after an alternative that only the right parse uses"),
        };
        let advice = Advice::new(help, self.input.prefer_fixes(&self.example.trees));
        advice.add_to(problem.note("the parser refuses such an input as ambiguous"))
    }

    /// Whether the two examples differ only in how they nest, so that no `%prefer` can choose between them.
    fn use_same_alternatives(&self) -> bool {
        let productions = |tree: &Option<Tree>| tree.as_ref().map(Tree::productions);
        productions(&self.example.trees[0]) == productions(&self.example.trees[1])
    }

    fn labels(&self) -> Vec<(Location, String)> {
        let grammar = self.input.grammar;
        let next = token(grammar, self.pair.terminal);
        let mut labels: Vec<(Location, String)> = Vec::new();
        let mut add = |at, text: String| match labels.iter_mut().find(|label| label.0 == at) {
            Some(label) if !text.is_empty() => label.1 += &format!(", {text}"),
            Some(_) => {}
            None => labels.push((at, text)),
        };
        let ending = |id| match grammar.productions[id].rhs.is_empty() {
            true => format!("{} can be empty", rule(grammar, id)),
            false => format!("{} can end here", rule(grammar, id)),
        };
        if let [Choice::Reduce(first), second] = self.pair.choices {
            add(grammar.productions[first].at, format!("before {next}, {}", ending(first)));
            match (second, self.second_item.map(|item| item.production)) {
                (Choice::Reduce(id), _) if grammar.productions[id].at == grammar.productions[first].at => {
                    add(grammar.productions[id].at, "and this alternative matches in two ways".to_owned());
                }
                (Choice::Reduce(id), _) => add(grammar.productions[id].at, format!("or {}", ending(id))),
                (_, Some(id)) if grammar.is_start(id) => {
                    add(grammar.productions[first].at, "or the input can".to_owned())
                }
                (_, Some(id)) => {
                    add(grammar.productions[id].at, format!("or {} can take {next} here", rule(grammar, id)))
                }
                (_, None) => {}
            }
        }
        for &id in self.group.reductions.iter().take(MOST_LABELS) {
            add(grammar.productions[id].at, String::new());
        }
        for label in labels.iter_mut().filter(|label| label.1.is_empty()) {
            label.1 = "the same here".to_owned();
        }
        labels
    }

    fn drawing(&self, heading: String, tree: &Tree) -> String {
        draw(self.input.grammar, tree).iter().fold(heading, |text, line| format!("{text}\n    {line}"))
    }

    fn examples(&self) -> Vec<String> {
        let (grammar, Counterexample { trees, is_ambiguous, is_allowed, rules_are_ambiguous }) =
            (self.input.grammar, &self.example);
        let action = |side: usize| self.pair.choices[side].describe(grammar, self.pair.terminal);
        let mut notes = Vec::new();
        if let ([Some(first), Some(second)], true) = (trees, is_ambiguous) {
            notes
                .push(format!("this input has two parses, which diverge at the dot:\n    {}", first.sentence(grammar)));
            for (side, part) in differing_parts([first, second]).into_iter().enumerate() {
                notes.push(self.drawing(format!("if the parser {}:", action(side)), part));
            }
        } else {
            for (side, tree) in trees.iter().enumerate() {
                notes.push(match tree {
                    Some(tree) => {
                        let heading =
                            format!("in `{}` the parser {} at the dot:", tree.sentence(grammar), action(side));
                        self.drawing(heading, around_dot(tree))
                    }
                    None => format!("no valid input was found in which the parser {} here", action(side)),
                });
            }
            if self.method.is_none() && *is_allowed {
                notes.push(
                    "no input with two parses was found; to choose, the parser would need more lookahead".to_owned(),
                );
            }
        }
        if *rules_are_ambiguous && !is_ambiguous {
            notes.push(
                "the rules alone are ambiguous here, but precedence rules out one of the two parses found".to_owned(),
            );
        }
        if !is_allowed {
            notes.push("precedence rules out a step of this example, and no other was found".to_owned());
        }
        notes
    }

    fn advice(&self, fixes: &mut Fixes<'_>) -> Advice {
        let (group, dialect) = (self.group, self.input.file.dialect);
        if let Some(method) = self.method {
            let (name, why) = (method.name(), "has no such conflict");
            let help = match (dialect, method) {
                (Dialect::Lr, _) => format!("`{name}` {why}: write `%method {name};`"),
                (Dialect::Yacc, Method::Minimal) => {
                    format!("`{name}` {why}: pass `--method {name}`, or for Bison write `%define lr.type ielr`")
                }
                _ => format!("`{name}` {why}: pass `--method {name}`"),
            };
            // An edit is of no use where `--method` overrides the grammar.
            let declared = self.input.file.settings.method.as_ref().filter(|it| it.value == self.input.method);
            let fix = |at| Fix::new(format!("Write `%method {name};`"), [Edit::Replace(at, name.to_owned())]);
            return Advice::new(help, declared.map(|declared| fix(declared.at)));
        }
        // Resolving a conflict that is no ambiguity would make the parser refuse sentences.
        let fix = match (self.example.is_ambiguous, group.is_operators) {
            // Textbook notation has no directives.
            (_, true) if dialect == Dialect::Bnf => {
                Some(Advice::new("give each level of precedence a rule of its own, as in `E -> E + T | T`", []))
            }
            (true, false) if dialect == Dialect::Bnf => None,
            (_, true) => fixes.apply_declared(group).or_else(|| fixes.precedence(group)).or_else(|| fixes.shift(group)),
            (true, false) => fixes.apply_declared(group).or_else(|| fixes.shift(group)),
            (false, false) => fixes.inline(group).or_else(|| fixes.apply_declared(group)),
        };
        fix.unwrap_or_else(|| {
            // `%expect` is no way out here, as it too would override the precedence.
            if group.conflicts.iter().any(|conflict| !operators::declared(self.input, conflict).is_empty()) {
                let help = "precedence compares only the last token of an alternative with the next token of the input:\n\
                            give each operator an alternative with its own `%prec`, and put nothing between an operand\n\
                            and the operator after it; or give each level of precedence a rule of its own";
                return Advice::new(help, []);
            }
            let advice = match self.example.rules_are_ambiguous {
                true => "change the rules so that only one of them matches this input",
                false => "let one rule match the part before the dot in both inputs, and tell them apart after it",
            };
            if !self.example.is_ambiguous
                && self.example.is_allowed
                && let Some(line) = fixes.fork(group)
            {
                let help = format!("add `{line}`: the parser then tries each way, until the input decides;\nor {advice}");
                return Advice::new(help, [Fix::new(format!("Add `{line}`"), [self.fork_edit(&line)])]);
            }
            let (directive, winner) = match self.pair.choices[1] {
                Choice::Shift => ("%expect", "always shifts"),
                Choice::Reduce(_) => ("%expect_rr", "always takes the earlier alternative"),
            };
            let help = match dialect {
                Dialect::Bnf => advice.to_owned(),
                Dialect::Yacc => format!(
                    "{advice};\nas it stands, the parser {winner}, and `{}` says that this is meant",
                    directive.replace('_', "-")
                ),
                Dialect::Lr => format!("{advice};\nas a last resort, with `{directive}` the parser {winner}"),
            };
            Advice::new(help, [])
        })
    }
}
