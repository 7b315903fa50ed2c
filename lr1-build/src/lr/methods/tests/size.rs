//! Large grammars, and the limits.

use crate::base::limits::Limits;
use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::random::add_entry;
use crate::grammar::testing::grammar;
use crate::grammar::{EntryId, Grammar, NonterminalId, Symbol};
use crate::lr::methods::build;
use crate::lr::table::testing::{Outcome, parse, table, tokens};

fn levels_in_brackets() -> Grammar {
    let levels: String = (0..15).map(|n| format!("E{n} = E{n} op{n} E{0} | E{0}; ", n + 1)).collect();
    let brackets: String = (0..6).map(|n| format!(" | open{n} E0 close{n}")).collect();
    grammar(&format!("{levels} E15 = n{brackets}"))
}

#[test]
fn brackets_multiply_only_the_canonical_states() {
    let grammar = levels_in_brackets();
    let count = |method| table(&grammar, method).state_count();
    assert_eq!(count(Method::Minimal), count(Method::Lalr));
    assert!(count(Method::Canonical) > 6 * count(Method::Lalr));
}

#[test]
fn entry_points_share_their_states() {
    let rules: String = (0..250).map(|n| format!("R{n} = k{n} E; ")).collect();
    let mut grammar = grammar(&format!("{rules} E = E + n | n"));
    for rule in 2..=250 {
        add_entry(&mut grammar, NonterminalId(rule));
    }
    let table = table(&grammar, Method::Minimal);
    assert_eq!(table.state_count(), 250 * 4 + 2 + 1);
    let input = tokens(&grammar, "k249 n + n");
    assert!(matches!(parse(&grammar, &table, EntryId(249), &input), Outcome::Accepted { .. }));
    assert!(matches!(parse(&grammar, &table, EntryId(7), &input), Outcome::Rejected { token: 0, .. }));
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    const LEN: u32 = 10_000;
    let mut grammar = grammar("S = x | ");
    // S → N1 → N2 → … → x | ε
    let (leaves, model) = (grammar.nonterminals[NonterminalId(1)].productions.clone(), grammar.clone());
    let mut last = NonterminalId(1);
    for _ in 0..LEN {
        let next = grammar.nonterminals.push(model.nonterminals[NonterminalId(1)].clone());
        let mut link = model.productions[leaves[0]].clone();
        (link.lhs, link.rhs) = (last, vec![Symbol::Nonterminal(next)]);
        grammar.nonterminals[last].productions = vec![grammar.productions.push(link)];
        last = next;
    }
    for leaf in leaves {
        grammar.productions[leaf].lhs = last;
    }
    let count = move || Method::ALL.map(|method| table(&grammar, method).state_count());
    let counts = std::thread::Builder::new().stack_size(128 << 10).spawn(count).unwrap().join().unwrap();
    assert_eq!(counts, [LEN as usize + 3; 5]);
}

#[test]
fn too_many_states_are_an_error_that_names_the_ways_out() {
    let grammar = levels_in_brackets();
    let analysis = Analysis::new(&grammar);
    let within = |method, max_states| {
        build(&grammar, &analysis, method, &Limits { max_states, ..Limits::default() }, &mut |_| {}).err()
    };
    for method in Method::ALL {
        let needed = table(&grammar, method).state_count();
        assert!(within(method, needed).is_none());
        let problem = within(method, needed - 1).unwrap();
        assert_eq!(problem.message, format!("the `{}` automaton has more than {} states", method.name(), needed - 1));
        let helps = problem.helps.join("\n");
        assert!(helps.contains("`Config::max_states`") && helps.contains("`--max-states`"));
        assert_eq!(helps.contains("%method minimal"), method == Method::Canonical);
    }
}

#[test]
fn an_exponential_collection_reports_progress_and_stops() {
    // A state has to know which of the last twenty tokens were an `a`.
    let rules: String = (0..20).map(|n| format!("N{n} = a N{0} | b N{0}; ", n + 1)).collect();
    let grammar = grammar(&format!("S = a S | b S | a N0; {rules} N20 = c"));
    let (limits, mut reports) = (Limits { max_states: 10_000, ..Limits::default() }, Vec::new());
    let result =
        build(&grammar, &Analysis::new(&grammar), Method::Minimal, &limits, &mut |states| reports.push(states));
    assert!(result.is_err());
    assert!(reports.len() > 2 && reports.is_sorted());
}
