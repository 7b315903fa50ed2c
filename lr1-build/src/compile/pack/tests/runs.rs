//! Checks that the runtime's engine parses an input alike with a packed table and with the plain one.

use lr1_rt::Span;
use lr1_rt::internals::{self as rt, ActionError, Actions, ParseTable, Parser, States, Stop, Token, Vocabulary};

use crate::compile::pack::{Options, Packed};
use crate::grammar::{EntryId, Grammar, ProductionId, TerminalId};
use crate::lr::table::Table;
use crate::lr::table::testing::{Outcome, parse};

#[derive(Clone, Copy)]
struct Tables<'a>(ParseTable<'a>);

impl rt::Tables for Tables<'_> {
    type Forking = rt::NoForks;

    fn parse_table(&self) -> &ParseTable<'_> {
        &self.0
    }

    fn vocabulary(&self) -> Vocabulary<'_> {
        unreachable!("no message is made")
    }
}

struct Log(Vec<u32>);

impl Actions<(), ()> for Log {
    fn shift(&mut self, _: Token, (): ()) -> Result<(), ActionError<()>> {
        Ok(())
    }

    fn reduce(&mut self, id: u32, _: u32) -> Result<(), ActionError<()>> {
        self.0.push(id);
        Ok(())
    }
}

/// Asserts that both tables do the same with `input`. If they accept it, returns the number of
/// reductions that the packed one took.
pub(super) fn check(
    grammar: &Grammar,
    table: &Table,
    options: &Options,
    packed: &Packed,
    entry: EntryId,
    input: &[TerminalId],
) -> Option<usize> {
    let plain = parse(grammar, table, entry, input);
    // Such a grammar is refused before it is packed, and asking what it expects may not end.
    if grammar.may_reduce_for_ever() && !matches!(plain, Outcome::Accepted { .. }) {
        return None;
    }
    let (tables, states) = (Tables(packed.view()), &mut States::<10_000>::new());
    let (mut parser, mut log) = (Parser::new(tables, packed.start(entry), states), Log(vec![]));
    for (index, terminal) in input.iter().chain(&[TerminalId::END]).enumerate() {
        let token = Token { terminal: rt::Terminal(terminal.0), span: Span { start: index, end: index + 1 } };
        if let Err(Stop::Rejected) = parser.feed(token, (), &mut log) {
            parser.rewind();
            let expected =
                grammar.terminals.ids().filter(|id| parser.reborrow().can_take(rt::Terminal(id.0))).collect();
            assert_eq!(Outcome::Rejected { token: index, expected }, plain, "{input:?}");
            return None;
        }
    }
    let Outcome::Accepted { right_parse } = plain else { panic!("{input:?} is accepted, not {plain:?}") };
    let effect = |id: ProductionId| {
        options.classes[id].map(|class| (class, grammar.productions[id].lhs, grammar.productions[id].rhs.len()))
    };
    let effects: Vec<_> = log.0.iter().filter_map(|&id| effect(packed.reductions[id as usize])).collect();
    assert_eq!(effects, Vec::from_iter(right_parse.into_iter().filter_map(effect)), "{input:?}");
    Some(log.0.len())
}
