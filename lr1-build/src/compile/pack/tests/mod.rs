//! Packed tables against plain ones, in every layout.

mod cells;
mod corpus;
mod runs;

use lr1_rt::internals::{ActionTable, GotoTable, Reductions};

use super::{ClassId, Options, Packed, Policy, pack, pack_by};
use crate::grammar::Method;
use crate::grammar::random::random_grammar;
use crate::grammar::testing::grammar;
use crate::grammar::{EntryId, Grammar, Optimize};
use crate::lr::table::testing::{random_input, table, tokens};

const UNBOUNDED: usize = usize::MAX;
const POLICIES: [Policy; 5] = [
    Policy { inline_cells: UNBOUNDED, dense_cells: UNBOUNDED, bypass_cells: UNBOUNDED, smallest: false },
    Policy { inline_cells: 0, dense_cells: UNBOUNDED, bypass_cells: 20, smallest: false },
    Policy { inline_cells: 0, dense_cells: 0, bypass_cells: UNBOUNDED, smallest: false },
    Policy { inline_cells: 0, dense_cells: 0, bypass_cells: 0, smallest: true },
    Policy { inline_cells: 0, dense_cells: UNBOUNDED, bypass_cells: UNBOUNDED, smallest: true },
];

fn options(grammar: &Grammar, class: impl FnMut(u32) -> Option<ClassId>) -> Options {
    Options { optimize: None, classes: (0..grammar.productions.len() as u32).map(class).collect(), plain: false }
}

fn distinct(grammar: &Grammar) -> Options {
    options(grammar, |production| Some(ClassId(production)))
}

fn recogniser(grammar: &Grammar) -> Options {
    options(grammar, |_| None)
}

fn layout(packed: &Packed) -> [&'static str; 3] {
    let table = packed.view();
    let actions = match table.actions {
        ActionTable::Dense { .. } => "dense",
        ActionTable::Sparse { heads, .. } if heads.widths[1] == 0 => "rows",
        ActionTable::Sparse { .. } => "parents",
    };
    let gotos = if matches!(table.gotos, GotoTable::Direct(_)) { "direct" } else { "columns" };
    [actions, gotos, if matches!(table.reductions, Reductions::Inline) { "inline" } else { "listed" }]
}

/// Checks every cell in every layout, and that `input` is parsed alike.
fn check(text: &str, input: &str) {
    let grammar = grammar(text);
    let table = table(&grammar, Method::Lalr);
    for policy in POLICIES {
        for options in [distinct(&grammar), Options { plain: true, ..distinct(&grammar) }] {
            cells::check(&grammar, &table, &pack_by(&grammar, &table, &options, policy), options.plain);
        }
        let options = recogniser(&grammar);
        let packed = pack_by(&grammar, &table, &options, policy);
        assert!(runs::check(&grammar, &table, &options, &packed, EntryId(0), &tokens(&grammar, input)).is_some());
    }
}

fn words(count: usize, separator: &str, word: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(word)).join(separator)
}

#[test]
fn random_grammars_behave_as_with_plain_tables() {
    let (mut layouts, mut accepted, mut merged) = (std::collections::BTreeSet::new(), 0, 0);
    for seed in 0..1200 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (grammar, text) = random_grammar(seed, seed % 2 == 0);
        println!("{seed}: {text}");
        let table = table(&grammar, Method::ALL[seed as usize % Method::ALL.len()]);
        let entry = EntryId(rng.u32(..grammar.entries.len() as u32));
        let inputs: Vec<_> = (0..8).map(|len| random_input(&grammar, &table, entry, len + 1, rng)).collect();
        let options = options(&grammar, |_| (rng.u8(..3) == 0).then(|| ClassId(rng.u32(..2))));
        for policy in POLICIES {
            let plain = rng.bool();
            let exact = pack_by(&grammar, &table, &Options { plain, ..distinct(&grammar) }, policy);
            cells::check(&grammar, &table, &exact, plain || grammar.may_reduce_for_ever());
            let packed = pack_by(&grammar, &table, &options, policy);
            layouts.extend(layout(&packed));
            let origins = std::collections::BTreeSet::from_iter(packed.states().map(|state| state.1));
            merged += (origins.len() < packed.states().count()) as u32;
            for input in &inputs {
                accepted += runs::check(&grammar, &table, &options, &packed, entry, input).is_some() as u32;
            }
        }
    }
    assert!(layouts.len() == 7 && accepted > 5_000 && merged > 20, "{layouts:?} {accepted} {merged}");
}

/// Random rules seldom make chains of unit productions that several contexts share.
#[test]
fn random_operator_levels_behave_as_with_plain_tables() {
    for seed in 0..150 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let levels = rng.usize(2..7);
        let mut text = String::from("%nonassoc o0; %left o1; ");
        for level in 0..levels {
            let (own, next, any, op) = (level, level + 1, rng.usize(..=levels), rng.usize(..8));
            let forms = [
                format!("E{own} o{op} E{next}"),
                format!("E{next} o{op} E{own}"),
                format!("E{own} o{op} E{own}"),
                format!("o{op} E{any}"),
                format!("E{own} Tail"),
                format!("E{next} Maybe o{op}"),
                format!("E{} o{op}", (own + 2).min(levels)),
            ];
            text += &format!("E{own} = E{next} | {}; ", rng.choice(forms).unwrap());
        }
        text += &format!("E{levels} = n | ( E0 ) | [ E1 Maybe ] | ! Tail; Tail = . n; Maybe = ? | ;");
        println!("{seed}: {text}");
        let grammar = grammar(&text);
        let table = table(&grammar, Method::ALL[2 + seed as usize % 3]);
        let options = options(&grammar, |id| (rng.u8(..8) == 0).then_some(ClassId(id)));
        let packed = POLICIES.map(|policy| pack_by(&grammar, &table, &options, policy));
        for _ in 0..10 {
            let input = random_input(&grammar, &table, EntryId(0), rng.usize(..16), rng);
            for packed in &packed {
                runs::check(&grammar, &table, &options, packed, EntryId(0), &input);
            }
        }
    }
}

#[test]
fn operator_levels_cost_no_steps() {
    let levels = words(15, " ", |level| format!("E{level} = E{level} o{level} E{0} | E{0};", level + 1));
    let grammar = grammar(&format!("{levels} E15 = n | ( E0 )"));
    let (table, options) = (table(&grammar, Method::Lalr), recogniser(&grammar));
    let input = tokens(&grammar, "n o3 ( n o14 n )");
    let steps = runs::check(&grammar, &table, &options, &pack(&grammar, &table, &options), EntryId(0), &input);
    assert_eq!(steps, Some(3), "two operators and the brackets");
}

#[test]
fn error_is_shifted_only_where_the_plain_table_shifts_it() {
    let mut grammar = grammar("S = A x | A error; A = B; B = b | B c");
    grammar.error = Some(tokens(&grammar, "error")[0]);
    let (table, error) = (table(&grammar, Method::Lalr), grammar.error.unwrap());
    let packed = pack(&grammar, &table, &recogniser(&grammar));
    for (state, origin) in packed.states() {
        let action = packed.view().action(state, lr1_rt::internals::Terminal(error.0));
        let shifts = table.rows[origin].shifts.iter().any(|shift| shift.0 == error);
        assert_eq!(matches!(action, lr1_rt::internals::Action::Shift(_)), shifts);
    }
}

#[test]
fn unused_tokens() {
    check(&format!("%left {}; S = a S b | c", words(300, " ", |index| format!("t{index}"))), "a c b");
}

#[test]
fn terminals_around_a_byte() {
    for count in 252..=256 {
        let alternatives = words(count, " | ", |index| format!("t{index}"));
        check(&format!("S = T T; T = {alternatives}"), &format!("t0 t{}", count - 1));
    }
}

#[test]
fn states_and_right_sides_around_each_width() {
    for len in [31, 32, 63, 64, 300].into_iter().chain(248..=258) {
        check(&format!("S = {}", "a ".repeat(len)), &"a ".repeat(len));
    }
}

#[test]
fn more_reductions_than_fit_in_a_cell() {
    let alternatives = words(600, " | ", |index| format!("a{} b{}", index / 25, index % 25));
    check(&format!("S = {alternatives}"), "a23 b24");
}

#[test]
fn a_long_chain_of_unit_productions() {
    let chain = words(200, " ", |level| format!("E{level} = E{} | E{level} o{};", level + 1, level % 2));
    check(&format!("{chain} E200 = n"), "n o1 o0");
}

#[test]
fn more_states_than_two_bytes_count() {
    let rules = words(260, " | ", |index| format!("a{} b{} {}", index / 16, index % 16, "x T ".repeat(130)));
    let grammar = grammar(&format!("S = {rules}; T = t"));
    let table = table(&grammar, Method::Lalr);
    for optimize in [None, Some(Optimize::Size)] {
        let packed = pack(&grammar, &table, &Options { optimize, ..distinct(&grammar) });
        assert!(packed.states().count() > 1 << 16);
        cells::check(&grammar, &table, &packed, false);
    }
}
