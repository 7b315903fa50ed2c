use super::testing::{Outcome, automaton, parse, table, tokens};
use super::*;
use crate::base::diagnostics::{FileId, Location, Problems};
use crate::grammar::Method;
use crate::grammar::testing::grammar;

/// The right parse, or the position of the error.
fn run(grammar: &Grammar, input: &str) -> Result<Vec<u32>, usize> {
    match parse(grammar, &table(grammar, Method::Minimal), EntryId(0), &tokens(grammar, input)) {
        Outcome::Accepted { right_parse } => Ok(right_parse.iter().map(|id| id.0).collect()),
        Outcome::Rejected { token, .. } => Err(token),
        Outcome::Endless => panic!("loops on {input}"),
    }
}

/// States, shift/reduce and reduce/reduce conflicts.
fn counts(grammar: &Grammar) -> [usize; 3] {
    let table = table(grammar, Method::Lalr);
    [table.state_count(), table.shift_reduce(), table.reduce_reduce()]
}

#[test]
fn levels_and_associativity_resolve_conflicts() {
    let grammar = grammar("%nonassoc <; %left +; %right ^; E = E < E | E + E | E ^ E | n");
    assert_eq!(counts(&grammar)[1..], [0, 0]);
    assert_eq!(run(&grammar, "n + n + n"), Ok(vec![4, 4, 2, 4, 2]));
    assert_eq!(run(&grammar, "n ^ n ^ n"), Ok(vec![4, 4, 4, 3, 3]));
    assert_eq!(run(&grammar, "n < n + n"), Ok(vec![4, 4, 4, 2, 1]));
    assert_eq!(run(&grammar, "n < n < n"), Err(3));
}

#[test]
fn a_tie_without_associativity_stays_a_conflict() {
    assert_eq!(counts(&grammar("%precedence +; E = E + E | n")), [5, 1, 0]);
}

/// The counts are Bison 3.8.2's.
#[test]
fn reductions_meet_the_shift_in_order() {
    let with = |first: &str, second: &str| {
        grammar(&format!("%left low; %nonassoc t; %left high; S = A t | B t | x t t; A = x {first}; B = x {second}"))
    };
    assert_eq!(counts(&with("%prec low", "%prec high")), [7, 0, 0]);
    assert_eq!(counts(&with("%prec high", "%prec low")), [7, 0, 1]);
    assert_eq!(counts(&with("", "%prec high")), [7, 0, 1]);
    assert_eq!(counts(&with("", "%prec low")), [9, 1, 0]);
    assert_eq!(counts(&with("", "")), [9, 1, 1]);
    assert_eq!(counts(&with("%prec t", "%prec high")), [7, 0, 0]);
    assert_eq!(run(&with("%prec low", "%prec high"), "x t"), Ok(vec![5, 2]));
    assert_eq!(run(&with("", "%prec high"), "x t"), Ok(vec![4, 1]));
    assert_eq!(run(&with("%prec t", "%prec high"), "x t"), Err(1));
}

#[test]
fn a_production_yields_only_to_a_shift() {
    let mut grammar = grammar("S = if S | if S else S | x | ( if S ) else");
    assert_eq!(counts(&grammar)[1], 1);
    grammar.productions[ProductionId(1)].yields_to = tokens(&grammar, "else )");
    assert_eq!(counts(&grammar)[1..], [0, 0]);
    assert_eq!(run(&grammar, "if if x else x"), Ok(vec![3, 3, 2, 1]));
    assert_eq!(run(&grammar, "( if if x ) else"), Ok(vec![3, 1, 4]));
}

#[test]
fn conflicts_behind_a_lost_shift_are_not_counted() {
    let grammar = grammar("%left x; S = A x | x x B; A = x; B = C | D; C = y; D = y");
    let table = table(&grammar, Method::Lalr);
    assert_eq!((table.rows.len(), table.state_count(), table.conflicts.len()), (10, 5, 0));
}

#[test]
fn the_end_of_input_can_be_shifted() {
    let grammar = grammar("S = L | S L; L = x nl | x $");
    assert_eq!(run(&grammar, "x nl x"), Ok(vec![3, 1, 4, 2]));
}

/// What each warning points at: productions by number, precedences by the name of their terminal.
fn warned(text: &str) -> Vec<Vec<String>> {
    let mut grammar = grammar(text);
    // A production lies at its number, and a precedence this far behind that of its terminal.
    const PRECEDENCES: u32 = 1000;
    let place = |base: u32, index: usize| Location::new(FileId(0), base as usize + index..base as usize + index);
    let before = grammar.terminals.clone();
    let owner =
        |level| before.iter().position(|terminal| terminal.precedence.is_some_and(|own| own.level == level)).unwrap();
    let of_terminals = grammar.terminals.iter_mut().filter_map(|terminal| terminal.precedence.as_mut());
    for precedence in
        of_terminals.chain(grammar.productions.iter_mut().filter_map(|production| production.precedence.as_mut()))
    {
        precedence.at = place(PRECEDENCES, owner(precedence.level));
    }
    for (number, production) in grammar.productions.iter_mut().enumerate() {
        production.at = place(0, number);
    }
    let (automaton, mut problems) = (automaton(&grammar, Method::Minimal), Problems::default());
    warnings(&grammar, &automaton, &Table::new(&grammar, &automaton), true, &mut problems);
    let name = |at: Location| match at.start.checked_sub(PRECEDENCES) {
        Some(terminal) => before[TerminalId(terminal)].name.clone(),
        None => at.start.to_string(),
    };
    problems.iter().map(|problem| problem.labels.iter().map(|label| name(label.at)).collect()).collect()
}

#[test]
fn useless_precedence_is_one_warning() {
    assert!(warned("%left +; %left *; %right NEG; E = E + E | E * E | - E %prec NEG | n").is_empty());
    assert_eq!(warned("%left +; %left *; %left !; E = E + E | ( E * ) | n !"), [["*", "!"]]);
    assert_eq!(warned("%left +; E = E + E | ( E ) %prec + | n"), [["2"]]);
}

#[test]
fn alternatives_that_lose_everywhere_are_one_warning() {
    assert_eq!(warned("%left x; S = A x | x x y; A = x"), [["2"]]);
    assert_eq!(warned("S = A | B; A = x; B = x"), [["4"]]);
}
