use super::*;
use crate::base::diagnostics::{FileId, Location};
use crate::grammar::Method;
use crate::grammar::random::random_grammar;
use crate::grammar::testing::grammar;
use crate::lr::table::testing::{Step, feed, table};

/// The message, and the number of the production that it points at.
fn refusal(text: &str, method: Method) -> Option<(String, u32)> {
    let mut grammar = grammar(text);
    for (number, production) in grammar.productions.iter_mut().enumerate() {
        production.at = Location::new(FileId(0), number..number);
    }
    let problem = find_endless_reduction(&grammar, &Analysis::new(&grammar), &table(&grammar, method))?;
    Some((problem.message, problem.labels[0].at.start))
}

#[test]
fn hidden_left_recursion_is_refused_only_if_the_reduction_wins() {
    for method in Method::ALL {
        let refused = refusal("%left a; S = E S b | a; E = %prec a", method);
        assert_eq!(refused, Some(("the parser would reduce for ever before `a`".to_owned(), 3)));
    }
    assert_eq!(refusal("S = E S b | a; E = ", Method::Minimal), None);
}

#[test]
fn a_cycle_is_refused_only_if_it_wins() {
    let refused = refusal("%left x; S = A x; A = A %prec x | a", Method::Minimal);
    assert_eq!(refused, Some(("the parser would reduce for ever before `x`".to_owned(), 2)));
    assert_eq!(refusal("S = A x; A = A | a", Method::Minimal), None);
}

#[test]
fn a_loop_that_no_input_reaches_is_allowed() {
    assert!(refusal("%left x; S = A x; A = A %prec x | a", Method::Minimal).is_some());
    // Here `x` is always shifted before an `A` is complete.
    let text = "%left x; S = A x; A = A %prec x | a | a x A";
    let grammar = grammar(text);
    assert!(!simulation::loops(&grammar, &Analysis::new(&grammar), &table(&grammar, Method::Minimal)).is_empty());
    assert_eq!(refusal(text, Method::Minimal), None);
}

#[test]
fn shifting_the_end_for_ever_is_refused() {
    let message = "the parser would shift the end of input for ever".to_owned();
    assert_eq!(refusal("S = a L b; L = | L $", Method::Minimal), Some((message.clone(), 3)));
    assert_eq!(refusal("S = a | $ S", Method::Minimal), Some((message, 2)));
    assert_eq!(refusal("S = a $ $ | b", Method::Minimal), None);
    assert_eq!(refusal("S = a | S $", Method::Minimal), None);
}

#[test]
fn only_cycles_and_hidden_left_recursion_may_loop() {
    for text in ["S = E S b | a; E = ", "S = A | a; A = S", "S = S E | a; E = | e", "S = A b | a; A = E E S; E = "] {
        assert!(grammar(text).may_reduce_for_ever(), "{text}");
    }
    for text in ["S = S a | ", "S = a S | ", "S = E a S | b; E = ", "S = A A; A = B B; B = "] {
        assert!(!grammar(text).may_reduce_for_ever(), "{text}");
    }
}

/// Tries every input of up to `len` tokens.
fn loops_within(grammar: &Grammar, table: &Table, stack: &[StateId], len: usize) -> bool {
    grammar.shown_terminals().any(|terminal| {
        let mut stack = stack.to_vec();
        match feed(grammar, table, &mut stack, terminal, &mut Vec::new()) {
            Step::Endless => true,
            Step::Shifted => len > 0 && loops_within(grammar, table, &stack, len - 1),
            Step::Accepted | Step::Rejected => false,
        }
    })
}

#[test]
fn a_table_is_refused_exactly_if_some_input_loops() {
    let (mut refused, mut out_of_reach) = (0, 0);
    for seed in 0..1_200 {
        let (grammar, text) = random_grammar(seed, true);
        if !grammar.may_reduce_for_ever() && seed % 16 != 0 {
            continue;
        }
        let method = Method::ALL[seed as usize % Method::ALL.len()];
        let (analysis, table) = (Analysis::new(&grammar), table(&grammar, method));
        let is_refused = find_endless_reduction(&grammar, &analysis, &table).is_some();
        let loops = |len| table.starts.iter().any(|&start| loops_within(&grammar, &table, &[start], len));
        assert_eq!(is_refused, if is_refused { (0..12).any(loops) } else { loops(4) }, "{method:?}: {text}");
        refused += usize::from(is_refused);
        out_of_reach += usize::from(!is_refused && !simulation::loops(&grammar, &analysis, &table).is_empty());
    }
    assert!(refused > 40 && out_of_reach > 0, "{refused} refused, {out_of_reach} out of reach");
}
