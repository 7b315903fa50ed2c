//! Checks forking parsers against a plain list of all derivations, on seeded random grammars.

use std::collections::HashMap;

use fastrand::Rng;
use lr1_rt::ErrorKind;

use crate::compile::Purpose;
use crate::front::syntax;
use crate::grammar::{EntryId, Grammar, Method, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::Action;
use crate::pipeline::{Built, Options, Pipeline};
use crate::run::{Event, Interpreter, ParseResult};

const LONGEST_INPUT: usize = 7;
/// An input with more derivations of some part is left out.
const MOST_DERIVATIONS: usize = 2_000;

type RightParse = Vec<ProductionId>;

fn random_text(rng: &mut Rng, with_precedence: bool) -> String {
    let (terminals, rules) = (&["a", "b", "c"][..rng.usize(2..=3)], &["S", "A", "B", "C"][..rng.usize(1..=4)]);
    let mut text = format!("%glr; %token {}; {}", terminals.join(" "), ["", "%optimize size; "][rng.usize(..2)]);
    for terminal in terminals.iter().filter(|_| with_precedence) {
        text += &format!("%{} {terminal}; ", ["left", "right", "nonassoc", "precedence", "precedence"][rng.usize(..5)]);
    }
    let has_preferences = rng.bool();
    let alternative = |rng: &mut Rng| {
        let len = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..10)];
        let symbol =
            |_| if rng.bool() { rules[rng.usize(..rules.len())] } else { terminals[rng.usize(..terminals.len())] };
        let symbols = if len == 0 { "%empty".to_owned() } else { (0..len).map(symbol).collect::<Vec<_>>().join(" ") };
        if has_preferences && rng.bool() { format!("{symbols} %prefer {}", rng.i8(-3..=3)) } else { symbols }
    };
    text += "pub";
    for rule in rules {
        let alternatives: Vec<_> = (0..rng.usize(1..=4)).map(|_| alternative(rng)).collect();
        text += &format!(" {rule} {{ {} }}", alternatives.join(", "));
    }
    text
}

/// Gives `None` unless the grammar forks and has no cycle.
fn build(text: &str, method: Method) -> Option<Built> {
    let mut pipeline = Pipeline::new(Options { method: Some(method), ..Options::default() });
    let file = syntax::read_text("random.lr", text, &mut pipeline.sources, &mut pipeline.problems)?;
    let loaded = pipeline.expand(file)?;
    pipeline
        .construct(loaded, &mut |_| {})
        .filter(|built| built.table.has_forks() && built.grammar().cycles().is_empty())
}

/// Lists derivations by the definition: a production derives a text if its symbols derive consecutive parts of it.
struct Reference<'a> {
    grammar: &'a Grammar,
    input: &'a [TerminalId],
    /// What is known so far of each nonterminal and part of the input.
    derivations: HashMap<(NonterminalId, usize, usize), Vec<RightParse>>,
}

impl<'a> Reference<'a> {
    /// Gives `None` if there are too many derivations.
    fn new(grammar: &'a Grammar, input: &'a [TerminalId]) -> Option<Self> {
        let mut this = Self { grammar, input, derivations: HashMap::new() };
        let parts = (0..=input.len()).flat_map(|len| (0..=input.len() - len).map(move |start| (start, start + len)));
        for (start, end) in parts {
            // One nonterminal may derive the same part as another, so this goes on until nothing changes.
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (id, nonterminal) in grammar.nonterminals.enumerate() {
                    let mut all = Vec::new();
                    for &production in &nonterminal.productions {
                        let of_symbols = this.of_symbols(&grammar.productions[production].rhs, start, end)?;
                        all.extend(of_symbols.into_iter().map(|parse| [parse, vec![production]].concat()));
                    }
                    has_changed |= this.derivations.insert((id, start, end), all.clone()).unwrap_or_default() != all;
                }
            }
        }
        Some(this)
    }

    fn of_symbol(&self, symbol: Symbol, start: usize, end: usize) -> &[RightParse] {
        const TOKEN: &[RightParse] = &[Vec::new()];
        match symbol {
            Symbol::Terminal(terminal) if self.input[start..end] == [terminal] => TOKEN,
            Symbol::Terminal(_) => &[],
            Symbol::Nonterminal(id) => self.derivations.get(&(id, start, end)).map_or(&[], Vec::as_slice),
        }
    }

    fn of_symbols(&self, symbols: &[Symbol], start: usize, end: usize) -> Option<Vec<RightParse>> {
        let Some((&first, rest)) = symbols.split_first() else { return Some(vec![Vec::new(); (start == end).into()]) };
        let mut all = Vec::new();
        for middle in (start..=end).filter(|&middle| !self.of_symbol(first, start, middle).is_empty()) {
            for right in self.of_symbols(rest, middle, end)? {
                all.extend(self.of_symbol(first, start, middle).iter().map(|left| [&left[..], &right].concat()));
                (all.len() <= MOST_DERIVATIONS).then_some(())?;
            }
        }
        Some(all)
    }

    fn sentences(&self, end: usize) -> &[RightParse] {
        self.of_symbol(Symbol::Nonterminal(self.grammar.entries[EntryId(0)].rule), 0, end)
    }

    /// Whether some sentence starts with the first `end` tokens and then `next`.
    fn can_follow(&self, end: usize, next: TerminalId) -> bool {
        // Each is a place in the input, and symbols that have to derive the rest from there, and `next`, and anything.
        let start = [Symbol::Nonterminal(self.grammar.entries[EntryId(0)].rule)];
        let (mut goals, mut done) = (vec![(0, &start[..])], 0);
        while let Some(&(place, symbols)) = goals.get(done) {
            done += 1;
            let Some((&first, rest)) = symbols.split_first() else { continue };
            let whole = (place..=end).filter(|&middle| !self.of_symbol(first, place, middle).is_empty());
            let mut more: Vec<_> = whole.map(|middle| (middle, rest)).collect();
            match first {
                Symbol::Terminal(terminal) if (place, terminal) == (end, next) => return true,
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(id) => {
                    let productions = self.grammar.nonterminals[id].productions.iter();
                    more.extend(productions.map(|&id| (place, &self.grammar.productions[id].rhs[..])));
                }
            }
            for goal in more {
                if !goals.contains(&goal) {
                    goals.push(goal);
                }
            }
        }
        false
    }

    fn outcome(&self) -> Outcome {
        let len = self.input.len();
        let wrong = (0..len).find(|&index| !self.can_follow(index, self.input[index])).unwrap_or(len);
        if wrong == len && !self.sentences(len).is_empty() {
            return Outcome::best_of(self.grammar, self.sentences(len));
        }
        let terminals = self.grammar.input_terminals().filter(|&terminal| self.can_follow(wrong, terminal));
        let terminals = terminals.chain((!self.sentences(wrong).is_empty()).then_some(TerminalId::END));
        let mut expected: Vec<_> = terminals.map(|id| self.grammar.terminals[id].name.clone()).collect();
        expected.sort();
        Outcome::Wrong { token: wrong, expected }
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Outcome {
    Parse(RightParse),
    Ambiguous,
    Wrong { token: usize, expected: Vec<String> },
}

impl Outcome {
    fn best_of(grammar: &Grammar, parses: &[RightParse]) -> Self {
        let score = |parse: &RightParse| parse.iter().map(|&id| grammar.productions[id].preference).sum::<i32>();
        let best = parses.iter().map(score).max();
        match parses.iter().filter(|parse| Some(score(parse)) == best).collect::<Vec<_>>()[..] {
            [only] => Self::Parse(only.clone()),
            _ => Self::Ambiguous,
        }
    }

    fn of(run: &ParseResult) -> Self {
        let reduction = |event: &Event| if let Event::Reduce(id) = event { Some(*id) } else { None };
        match &run.error {
            None => Self::Parse(run.events.iter().filter_map(reduction).collect()),
            Some(error) if error.kind == ErrorKind::Ambiguous => Self::Ambiguous,
            Some(error) => Self::Wrong { token: run.tokens, expected: error.expected.clone() },
        }
    }

    /// What is left if the tables bypass every production that they may.
    fn without_units(mut self, grammar: &Grammar) -> Self {
        if let Self::Parse(parse) = &mut self {
            parse.retain(|&id| grammar.productions[id].rhs.len() != 1);
        }
        self
    }
}

/// A few inputs: short sentences, some with one token changed, and random ones.
fn inputs(grammar: &Grammar, rng: &mut Rng) -> Vec<Vec<TerminalId>> {
    let terminals: Vec<_> = grammar.input_terminals().collect();
    let mut inputs = Vec::new();
    for _ in 0..10 {
        let start = Symbol::Nonterminal(grammar.entries[EntryId(0)].rule);
        let (mut pending, mut input) = (vec![start], Vec::new());
        for _ in 0..40 {
            match pending.pop().filter(|_| input.len() < LONGEST_INPUT) {
                Some(Symbol::Terminal(terminal)) => input.push(terminal),
                Some(Symbol::Nonterminal(id)) => {
                    let production = *rng.choice(&grammar.nonterminals[id].productions).unwrap();
                    pending.extend(grammar.productions[production].rhs.iter().rev());
                }
                None => break,
            }
        }
        if rng.u8(..3) == 0 && input.len() < LONGEST_INPUT {
            input.insert(rng.usize(..=input.len()), *rng.choice(&terminals).unwrap());
        }
        inputs.push(input);
    }
    inputs.sort();
    inputs.dedup();
    inputs
}

fn spell(grammar: &Grammar, input: &[TerminalId]) -> String {
    input.iter().map(|&id| format!("{} ", grammar.terminals[id].name)).collect()
}

/// Calls `check` for each of `count` grammars that fork.
fn for_grammars(count: usize, with_precedence: bool, mut check: impl FnMut(&str, &Built, &mut Rng)) {
    let built = (0..).filter_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let text = random_text(&mut rng, with_precedence);
        let method = if with_precedence { Method::Minimal } else { Method::ALL[rng.usize(..Method::ALL.len())] };
        Some((build(&text, method)?, format!("%method {}; {text}", method.name()), rng))
    });
    built.take(count).for_each(|(built, text, mut rng)| check(&text, &built, &mut rng));
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn every_layout_agrees_with_the_list_of_all_derivations() {
    let (mut parses, mut preferred, mut ties, mut errors) = (0, 0, 0, 0);
    for_grammars(2_000, false, |text, built, rng| {
        let grammar = built.grammar();
        let compiled = [Purpose::Trace, Purpose::Parse, Purpose::Module].map(|purpose| built.compile_for(purpose));
        let interpreters = compiled.each_ref().map(Interpreter::new);
        for input in inputs(grammar, rng) {
            let Some(reference) = Reference::new(grammar, &input) else { continue };
            let (wanted, words) = (reference.outcome(), spell(grammar, &input));
            let [plain, packed, bypassing] = interpreters.each_ref().map(|it| it.run(words.as_bytes(), true));
            assert_eq!(Outcome::of(&plain), wanted, "{text}\n{words}");
            assert_eq!(Outcome::of(&packed), wanted, "{text}\n{words}");
            let bypassed = Outcome::of(&bypassing).without_units(grammar);
            assert_eq!(bypassed, wanted.clone().without_units(grammar), "{text}\n{words}");
            match wanted {
                Outcome::Parse(_) if reference.sentences(input.len()).len() > 1 => preferred += 1,
                Outcome::Parse(_) => parses += 1,
                Outcome::Ambiguous => ties += 1,
                Outcome::Wrong { .. } => errors += 1,
            }
        }
    });
    assert!([parses, preferred, ties, errors].iter().all(|&count| count > 300), "{parses} {preferred} {ties} {errors}");
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn an_input_with_just_two_parses_has_the_same_error_with_every_layout() {
    let mut compared = 0;
    for_grammars(700, false, |text, built, rng| {
        let grammar = built.grammar();
        let compiled = [Purpose::Trace, Purpose::Parse, Purpose::Module].map(|purpose| built.compile_for(purpose));
        for input in inputs(grammar, rng) {
            if Reference::new(grammar, &input).is_some_and(|it| it.sentences(input.len()).len() == 2) {
                let words = spell(grammar, &input);
                let error = |it| Interpreter::new(it).run(words.as_bytes(), true).error.map(|it| (it.span, it.message));
                let [plain, packed, bypassing] = compiled.each_ref().map(error);
                assert_eq!((&plain, &plain), (&packed, &bypassing), "{text}\n{words}");
                compared += usize::from(plain.is_some());
            }
        }
    });
    assert!(compared > 100, "{compared}");
}

/// Every way in which the table can accept `input`, tried one by one. It gives `None` if that takes too long.
fn all_runs(built: &Built, input: &[TerminalId]) -> Option<Vec<RightParse>> {
    let start: Vec<StateId> = built.table.starts.to_vec();
    let (mut pending, mut accepted) = (vec![(start, 0, Vec::new())], Vec::new());
    for _ in 0..3_000 {
        let Some((stack, read, parse)) = pending.pop() else { return Some(accepted) };
        for action in built.table.rows[*stack.last()?].actions(input.get(read).copied().unwrap_or(TerminalId::END)) {
            match action {
                Action::Shift(next) => pending.push(([&stack[..], &[next]].concat(), read + 1, parse.clone())),
                Action::Reduce(id) => {
                    let production = &built.grammar().productions[id];
                    let under = &stack[..stack.len() - production.rhs.len()];
                    let next = built.table.goto(*under.last()?, production.lhs)?;
                    pending.push(([under, &[next]].concat(), read, [&parse[..], &[id]].concat()));
                }
                Action::Accept => accepted.push(parse.clone()),
                Action::Error => {}
            }
        }
        (stack.len() < 40).then_some(())?;
    }
    None
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn precedence_applies_first_as_in_the_canonical_table() {
    let mut compared = 0;
    for_grammars(700, true, |text, built, rng| {
        let Some(canonical) = build(text, Method::Canonical) else { return };
        let (grammar, compiled) = (built.grammar(), built.compile_for(Purpose::Parse));
        for input in inputs(grammar, rng) {
            let Some(runs) = all_runs(&canonical, &input) else { continue };
            let words = spell(grammar, &input);
            match Outcome::of(&Interpreter::new(&compiled).run(words.as_bytes(), true)) {
                Outcome::Wrong { .. } => assert!(runs.is_empty(), "{text}\n{words}"),
                outcome => {
                    assert_eq!(Some(outcome), runs.first().map(|_| Outcome::best_of(grammar, &runs)), "{text}\n{words}")
                }
            }
            compared += 1;
        }
    });
    assert!(compared > 1_000, "{compared}");
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn repair_makes_a_sentence_of_nearly_any_input() {
    let mut unfinished = 0;
    for_grammars(300, false, |text, built, rng| {
        let (grammar, compiled) = (built.grammar(), built.compile_for(Purpose::Repair));
        let (interpreter, terminals) = (Interpreter::new(&compiled), Vec::from_iter(grammar.input_terminals()));
        for len in [0, 2, 5, 12] {
            let words = spell(grammar, &Vec::from_iter((0..len).map(|_| *rng.choice(&terminals).unwrap())));
            let recovery = interpreter.repair(words.as_bytes(), true).unwrap();
            // The search for a completion is bounded, and some of these grammars have only long ones.
            if !recovery.has_tree {
                unfinished += 1;
                continue;
            }
            let first =
                interpreter.run(words.as_bytes(), true).error.filter(|error| error.kind != ErrorKind::Ambiguous);
            let mut errors = recovery.errors.iter().filter(|repaired| repaired.error.kind != ErrorKind::Ambiguous);
            assert_eq!(
                errors.next().map(|it| &it.error.expected),
                first.as_ref().map(|it| &it.expected),
                "{text}\n{words}"
            );
            let shifted = |event: &Event| if let Event::Shift(id, _) = event { Some(*id) } else { None };
            let repaired = spell(grammar, &Vec::from_iter(recovery.events.iter().filter_map(shifted)));
            let outcome = Outcome::of(&interpreter.run(repaired.as_bytes(), true));
            assert!(!matches!(outcome, Outcome::Wrong { .. }), "{text}\n{words}\n{repaired}");
        }
    });
    assert!(unfinished <= 6, "{unfinished} of 1200");
}
