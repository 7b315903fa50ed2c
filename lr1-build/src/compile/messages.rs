//! `%message`: finding, from its examples, the states and terminals that a message is for.

use std::collections::HashMap;

use lr1_rt::internals::State;

use super::Compiled;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::grammar::settings::Message;
use crate::grammar::{EntryId, Grammar, TerminalId};
use crate::lr::automaton::Automaton;
use crate::lr::items::KernelId;

/// Parses a text as an entry point. For a text with an error it gives the state that default reductions lead to,
/// and the terminal that was found. The interpreter does this, and lies in the layer above.
pub(crate) type LocateError = fn(&Compiled, EntryId, &[u8]) -> Option<(State, TerminalId)>;

/// The messages of each kernel. Unlike a state, a kernel is the same in every context.
pub(super) type Placed<'a> = HashMap<KernelId, Vec<PlacedMessage<'a>>>;

pub(super) struct PlacedMessage<'a> {
    /// The terminal at which the example failed.
    pub(super) found: TerminalId,
    pub(super) text: &'a str,
    example: Location,
}

/// Parses each example, and reports those that are no errors or that share their error with another message.
pub(super) fn place<'a>(
    messages: &'a [Message],
    has_chosen_start: bool,
    compiled: &Compiled,
    automaton: &Automaton,
    locate_error: LocateError,
    problems: &mut Problems,
) -> Placed<'a> {
    let merged_states: Vec<_> = compiled.parser.merged_states().collect();
    let mut placed = Placed::new();
    for message in messages {
        let Some(entry) = entry_of(message, has_chosen_start, &compiled.grammar, problems) else { continue };
        for example in &message.examples {
            let Some((State(state), found)) = locate_error(compiled, entry, example.value.as_bytes()) else {
                let problem = Problem::error("this example of an error is not an error")
                    .label(example.at, "the grammar accepts it")
                    .help("change the example so that it goes wrong where the message applies, or remove it");
                problems.push(problem);
                continue;
            };
            let merged = merged_states[state as usize];
            let here = placed.entry(automaton.states[merged[merged.len() - 1]].kernel).or_default();
            match here.iter().find(|other| other.found == found) {
                Some(other) if other.text != message.text => problems.push(
                    Problem::error("two messages are for the same error")
                        .label(example.at, "this example fails at the same point of the same rule, on the same token")
                        .label(other.example, "as this one")
                        .help("give both examples one message, or let one of them fail on another token"),
                ),
                Some(_) => {}
                None => here.push(PlacedMessage { found, text: &message.text, example: example.at }),
            }
        }
    }
    placed
}

/// The entry point that parses a message's examples. If the caller has chosen another start, the message is
/// left out in silence.
fn entry_of(message: &Message, has_chosen_start: bool, grammar: &Grammar, problems: &mut Problems) -> Option<EntryId> {
    let Some(name) = &message.entry else { return (!has_chosen_start).then_some(EntryId(0)) };
    let entry = grammar.entries.ids().find(|&id| grammar.nonterminals[grammar.entries[id].rule].name == name.value);
    if entry.is_none() && !has_chosen_start {
        let problem = Problem::error(format!("`{}` is not an entry point", name.value)).label(name.at, "");
        problems.push(problem.help("name a `pub` rule, as which the examples are parsed"));
    }
    entry
}
