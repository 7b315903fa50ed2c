//! Examples against the grammar's definition, and reports against what they should say.

use super::*;
use crate::base::diagnostics::Diagnostic;
use crate::front::syntax;
use crate::grammar::Symbol;
use crate::grammar::random::random_grammar;
use crate::lr::methods::tests::corpus;
use crate::lr::table::{Action, testing};
use crate::pipeline::{Built, Pipeline};

pub(super) fn build(name: &str, text: &str) -> (Pipeline, Built) {
    let mut pipeline = Pipeline::default();
    let file = syntax::read_text(name, text, &mut pipeline.sources, &mut pipeline.problems).unwrap();
    let loaded = pipeline.expand(file).unwrap();
    let built = pipeline.construct(loaded, &mut |_| {}).unwrap();
    (pipeline, built)
}

fn reports(name: &str, text: &str) -> Vec<String> {
    let (pipeline, built) = build(name, text);
    let problems = conflicts(&pipeline.explain_input(&built), Severity::Error, Effort::Build);
    problems.iter().map(|problem| Diagnostic::new(problem, &pipeline.sources).to_string()).collect()
}

#[track_caller]
fn assert_one_report(name: &str, text: &str, parts: &[&str]) {
    let [report] = &reports(name, text)[..] else { panic!("{}", reports(name, text).join("\n")) };
    parts.iter().for_each(|part| assert!(report.contains(part), "no {part:?} in\n{report}"));
}

/// Asserts that each node's children spell its production, and lists the parser's steps. `None` is the dot.
fn derive(grammar: &Grammar, tree: &Tree, steps: &mut Vec<Option<Result<TerminalId, ProductionId>>>) -> Option<Symbol> {
    let (step, symbol) = match tree {
        Tree::Dot => (None, None),
        Tree::Unexpanded(_) => panic!("an example has terminals only"),
        Tree::Token(id) => (Some(Ok(*id)), Some(Symbol::Terminal(*id))),
        Tree::Node { production: id, children, .. } => {
            let mut rhs = grammar.productions[*id].rhs.clone();
            rhs.extend(grammar.is_start(*id).then_some(Symbol::Terminal(TerminalId::END)));
            assert_eq!(children.iter().filter_map(|child| derive(grammar, child, steps)).collect::<Vec<_>>(), rhs);
            (Some(Err(*id)), Some(Symbol::Nonterminal(grammar.productions[*id].lhs)))
        }
    };
    steps.push(step);
    symbol
}

/// Runs the table along the tree, and asserts that at the dot it meets the conflict and takes `choice`.
fn check_tree(input: &Input<'_>, pair: &ActionPair, choice: Choice, tree: &Tree, is_allowed: bool) {
    let (grammar, table, mut steps) = (input.grammar, input.table, Vec::new());
    derive(grammar, tree, &mut steps);
    let root = steps.pop().flatten().unwrap().unwrap_err();
    let (entry, _) = grammar.entries.enumerate().find(|(_, entry)| entry.production == root).unwrap();
    let mut stack = vec![table.starts[entry]];
    assert_eq!(steps.iter().filter(|step| step.is_none()).count(), 1);
    for (index, step) in steps.iter().enumerate() {
        let (state, ahead) = (*stack.last().unwrap(), steps[index..].iter().find_map(|step| (*step)?.ok()).unwrap());
        match (*step, table.action(state, ahead)) {
            (None, _) => {
                let taken = steps[index + 1].unwrap().map_or_else(Choice::Reduce, |_| Choice::Shift);
                assert_eq!((state, ahead, taken), (pair.state, pair.terminal, choice));
            }
            (Some(Ok(_)), Action::Shift(next)) => stack.push(next),
            (Some(Ok(_)), Action::Accept) => assert_eq!(index + 1, steps.len()),
            (Some(Ok(_)), _) => return assert!(!is_allowed),
            (Some(Err(id)), action) => {
                let is_open = |conflict: &Conflict| {
                    (conflict.state, conflict.terminal) == (state, ahead) && conflict.reductions.contains(&id)
                };
                assert!(!is_allowed || action == Action::Reduce(id) || table.conflicts.iter().any(is_open));
                stack.truncate(stack.len() - grammar.productions[id].rhs.len());
                stack.push(table.goto(*stack.last().unwrap(), grammar.productions[id].lhs).unwrap());
            }
        }
    }
}

fn check(input: &Input<'_>, pair: &ActionPair, example: &Counterexample) {
    for (choice, tree) in pair.choices.into_iter().zip(&example.trees) {
        tree.iter().for_each(|tree| check_tree(input, pair, choice, tree, example.is_allowed));
    }
    if example.is_ambiguous {
        let [first, second] = example.trees.each_ref().map(|tree| tree.as_ref().unwrap());
        assert_eq!(first.leaves(), second.leaves());
        assert_ne!(first, second);
    }
}

#[test]
fn examples_in_random_grammars_are_derivations() {
    let (pipeline, built) = build("any.lr", "pub S { \"s\" }");
    let mut ambiguities = 0;
    for seed in 0..200 {
        let with_precedence = seed % 2 == 1;
        let (grammar, text) = random_grammar(seed, with_precedence);
        let method = Method::ALL[seed as usize % Method::ALL.len()];
        let (analysis, automaton) = (Analysis::new(&grammar), testing::automaton(&grammar, method));
        let table = Table::new(&grammar, &automaton);
        let (grammar, analysis, automaton, table) = (&grammar, &analysis, &automaton, &table);
        let input = Input { grammar, analysis, automaton, table, method, ..pipeline.explain_input(&built) };
        let mut searcher = Searcher::new(&input);
        for pair in table.conflicts.iter().flat_map(ActionPair::all).take(5) {
            let (example, _) = searcher.examine(&pair, 300);
            check(&input, &pair, &example);
            example.trees.iter().flatten().for_each(|tree| assert!(!draw::draw(grammar, tree).is_empty()));
            if !with_precedence && matches!(method, Method::Lalr | Method::Minimal | Method::Canonical) {
                assert!(example.is_allowed && example.trees.iter().all(Option::is_some), "{text}");
            }
            ambiguities += usize::from(example.is_ambiguous);
        }
    }
    assert!(ambiguities > 100, "{ambiguities}");
}

#[test]
fn every_conflict_of_the_corpus_has_an_example() {
    let Some(folder) = corpus::folder() else { return };
    for name in ["awk.y", "c11.y", "java.y", "mruby.y", "promql.y"] {
        let (pipeline, built) = build(name, &std::fs::read_to_string(folder.join(name)).unwrap());
        let input = pipeline.explain_input(&built);
        assert!(!input.table.conflicts.is_empty());
        for (_, pair, example) in counterexamples(&input, Effort::Build) {
            check(&input, &pair, &example);
            assert!(example.trees.iter().all(Option::is_some), "{name}: {pair:?}");
        }
    }
}

#[test]
fn forty_operators_are_one_report() {
    let alternatives: String = (0..40).map(|number| format!("E \"o{number}\" E,\n")).collect();
    let text = format!("%token n; pub E {{ {alternatives} n }}");
    assert_one_report("g.lr", &text, &["ambiguous", "n \"o0\" n • \"o0\" n", "1600 conflicts", "%left \"o0\" \"o1\""]);
}

#[test]
fn palindromes_need_more_lookahead() {
    let text = "%token a b; pub S { a S a, b S b, %empty }";
    assert_one_report("g.lr", text, &["cannot decide", "more lookahead", "`a • a`"]);
}

#[test]
fn examples_respect_precedence() {
    let (pipeline, built) = build("g.lr", "%token n; %left \"+\"; pub E { E \"+\" E, E E, n }");
    let input = pipeline.explain_input(&built);
    let sentence = |(_, pair, example): (_, ActionPair, Counterexample)| {
        check(&input, &pair, &example);
        assert!(example.is_ambiguous && example.is_allowed);
        example.trees[0].as_ref().unwrap().sentence(input.grammar)
    };
    let mut sentences: Vec<_> = counterexamples(&input, Effort::Build).map(sentence).collect();
    sentences.sort();
    assert_eq!(sentences, ["n \"+\" n • n", "n n • \"+\" n", "n n • n"]);
}

#[test]
fn a_dangling_else_is_resolved_in_each_notation() {
    assert_one_report("g.lr", "%token i e x; pub S { i S, i S e S, x }", &["i i x • e x", "`%shift e`"]);
    assert_one_report("g.y", "%token i e x\n%%\nS: i S | i S e S | x;", &["`%precedence e`", "`%prec SHORTER`"]);
    let fixed = "%token i e x\n%precedence SHORTER\n%precedence e\n%%\nS: i S %prec SHORTER | i S e S | x;";
    assert!(reports("g.y", fixed).is_empty());
}

#[test]
fn yacc_characters_keep_their_quotes() {
    assert_one_report("g.y", "%token n\n%%\nE: E '+' E | E '*' E | n;", &["add `%left '+'`", "then add `%left '*'`"]);
}

#[test]
fn examples_avoid_the_error_terminal() {
    assert_one_report("g.y", "%token a b\n%%\nE: E E | error | a b;", &["a b a b • a b"]);
}

#[test]
fn an_alternative_can_compete_with_itself() {
    assert_one_report("g.lr", "%token a; pub S { a? a? }", &["this alternative matches in two ways"]);
}

#[test]
fn inlining_is_offered_only_if_it_helps() {
    let rules = "%token x y z; pub S { A y x, B y z }";
    assert_one_report("g.lr", &format!("{rules} A {{ x }} B {{ x }}"), &["`%inline` before `A` and `B`"]);
    assert!(reports("g.lr", &format!("{rules} %inline A {{ x }} %inline B {{ x }}")).is_empty());
    assert!(!reports("g.lr", &format!("{rules} A {{ x, x A }} B {{ x, x B }}")).concat().contains("%inline"));
}

#[test]
fn a_weak_method_names_one_that_works() {
    let not_lalr = "%token a b c d e; %method lalr; pub S { a A d, b B d, a B e, b A e } A { c } B { c }";
    assert_one_report("g.lr", not_lalr, &["`lalr` is too weak", "`a c • d`", "`b c • d`", "%method minimal;"]);
    let not_slr = "%token i; %method slr; pub S { L \"=\" R, R } L { \"*\" R, i } R { L }";
    assert_one_report("g.lr", not_slr, &["`slr` is too weak", "%method lalr;"]);
}

#[test]
fn many_causes_are_cut_short() {
    let uses: String = (0..15).map(|n| format!("\"k{n}\" A{n}, ")).collect();
    let rules: String = (0..15).map(|n| format!("A{n} {{ \"x\", \"x\" }}\n")).collect();
    let reports = reports("g.lr", &format!("pub S {{ {uses} }}\n{rules}"));
    assert_eq!(reports.len(), 11);
    assert!(reports[10].contains("5 more conflicts, with 5 other causes"), "{}", reports[10]);
}

#[test]
fn a_search_in_which_one_side_grows_for_ever_stays_small() {
    let text = r#"pub S { "o" B "o" ("g" Z)? "b" }
        pub B { "e" A C C, "i" B Z, ! "i" }
        C { "m" Z "g" "f" B, "d" "a", "g" ! "g" }
        Z { "i" ("i" "f" "i" "o" | "o" "k") "k" A, A }
        A { "i" ("i" "f" "i" | "k") }"#;
    let (pipeline, built) = build("g.lr", text);
    assert!(!conflicts(&pipeline.explain_input(&built), Severity::Error, Effort::Thorough).is_empty());
}
