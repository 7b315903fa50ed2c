//! The tables and parses of `tests/textbook`, state numbers included.

use std::fs;
use std::path::Path;

use serde_json::{Map, Value, json};

use crate::grammar::Method;
use crate::grammar::testing::grammar;
use crate::grammar::{EntryId, Grammar, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::testing::{Outcome, parse, table, tokens};
use crate::lr::table::{Action, Table};

const GRAMMARS: [(&str, &str); 6] = [
    (
        "dangling_else",
        "%token when open e close otherwise other; S = when open e close S | when open e close S otherwise S | other",
    ),
    ("expr", "%token plus times open close id; E = E plus T | T; T = T times F | F; F = open E close | id"),
    ("list", "%token o i open close; S = S o A | A; A = i | open S close"),
    ("not_lalr", "%token p y z q x; S = p M y | p N z | q M z | q N y; M = x; N = x"),
    ("precedence_merge", "%token p x q y; %left x; S = p A x | q A y; A = x | x x"),
    (
        "tuple",
        "%token open comma close ident; E = open L comma E close | S; L = L comma E | E; S = ident | open S close",
    ),
];

fn answers(name: &str) -> Value {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../tests/textbook/{name}.json"));
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

fn cell(table: &Table, state: StateId, terminal: TerminalId) -> Option<String> {
    let mut actions = vec![match table.action(state, terminal) {
        Action::Shift(next) => format!("s{}", next.0),
        Action::Reduce(production) => format!("r{}", production.0),
        Action::Accept => "acc".to_owned(),
        Action::Error => return None,
    }];
    if let Some(conflict) =
        table.conflicts.iter().find(|conflict| (conflict.state, conflict.terminal) == (state, terminal))
    {
        actions.extend(conflict.reductions.iter().skip(usize::from(!conflict.shifts)).map(|id| format!("r{}", id.0)));
    }
    Some(actions.join("/"))
}

fn to_json(grammar: &Grammar, table: &Table) -> Value {
    let actions = table.rows.ids().map(|state| {
        let cells = grammar.terminals.enumerate();
        cells.filter_map(|(id, terminal)| Some((terminal.name.clone(), json!(cell(table, state, id)?)))).collect()
    });
    let gotos = table.rows.iter().map(|row| {
        row.gotos.iter().map(|&(id, target)| (grammar.nonterminals[id].name.clone(), json!(target.0))).collect()
    });
    json!({ "action": actions.collect::<Vec<Map<_, _>>>(), "goto": gotos.collect::<Vec<Map<_, _>>>() })
}

#[test]
fn every_table_is_reproduced() {
    for (name, text) in GRAMMARS {
        let (grammar, answers) = (grammar(text), answers(name));
        for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Canonical] {
            assert_eq!(to_json(&grammar, &table(&grammar, method)), answers[method.name()], "{name}, {method:?}");
        }
    }
}

#[test]
fn every_parse_is_reproduced() {
    for (name, text) in GRAMMARS {
        let (grammar, answers) = (grammar(text), answers(name));
        for table in [Method::Minimal, Method::Canonical].map(|method| table(&grammar, method)) {
            for (input, answer) in answers["parses"].as_object().into_iter().flatten() {
                let mut answer = answer.clone();
                let result = match parse(&grammar, &table, EntryId(0), &tokens(&grammar, input)) {
                    Outcome::Accepted { right_parse } => {
                        json!({ "accepted": true, "right_parse": Vec::from_iter(right_parse.iter().map(|id| id.0)) })
                    }
                    Outcome::Rejected { token, expected } => {
                        let mut names: Vec<_> = expected.iter().map(|&id| &grammar.terminals[id].name).collect();
                        names.sort();
                        answer["expected"].as_array_mut().unwrap().sort_by_key(Value::to_string);
                        json!({ "accepted": false, "token": token, "expected": names })
                    }
                    Outcome::Endless => Value::Null,
                };
                assert_eq!(result, answer, "{name} on {input}");
            }
        }
    }
}

#[test]
fn minimal_splits_only_what_it_must() {
    let counts = GRAMMARS.map(|(_, text)| table(&grammar(text), Method::Minimal).state_count());
    assert_eq!(counts, [10, 12, 9, 14, 11, 12]);
}
