//! `%message`: finding, from its examples, the states and terminals that a message is for.

use std::collections::HashMap;

use lr1_rt::internals::{ErrorPlace, State, Terminal};

use super::Compiled;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::grammar::settings::Message;
use crate::grammar::{EntryId, Grammar, TerminalId};
use crate::lr::automaton::Automaton;
use crate::lr::items::KernelId;

/// Parses a text as an entry point, and says where it goes wrong. The interpreter does this, and lies in the layer
/// above.
pub(crate) type LocateError = fn(&Compiled, EntryId, &[u8]) -> Option<ErrorPlace>;

/// The messages of each kernel. Unlike a state, a kernel is the same in every context.
pub(super) type ByKernel<'a> = HashMap<KernelId, Vec<PlacedMessage<'a>>>;

#[derive(Default)]
pub(super) struct Placed<'a> {
    pub(super) by_kernel: ByKernel<'a>,
    /// The messages for any state, each with the terminal that is found, and whether that is unclosed.
    pub(super) by_token: Vec<(Terminal, bool, String)>,
}

impl Placed<'_> {
    fn add_for_token(
        &mut self,
        terminal: Terminal,
        is_unclosed: bool,
        text: &str,
        at: Location,
        problems: &mut Problems,
    ) {
        match self.by_token.iter().find(|known| (known.0, known.1) == (terminal, is_unclosed)) {
            Some((.., other)) if other != text => problems.push(
                Problem::warning("an earlier message is for the same token, so this one is not shown for it")
                    .label(at, "")
                    .note(format!("that message is {other:?}")),
            ),
            Some(_) => {}
            None => self.by_token.push((terminal, is_unclosed, text.to_owned())),
        }
    }
}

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
    let mut placed = Placed::default();
    for message in messages {
        for found in &message.found {
            if let Some(id) = compiled.grammar.find_terminal(&found.value) {
                placed.add_for_token(Terminal(id.0), false, &message.text, found.at, problems);
            }
        }
        let Some(entry) = entry_of(message, has_chosen_start, &compiled.grammar, problems) else { continue };
        for example in &message.examples {
            let (state, found) = match locate_error(compiled, entry, example.value.as_bytes()) {
                Some(ErrorPlace::State(State(state), Terminal(found))) => (state, TerminalId(found)),
                Some(ErrorPlace::Unclosed(terminal)) => {
                    placed.add_for_token(terminal, true, &message.text, example.at, problems);
                    continue;
                }
                None => {
                    let problem = Problem::error("this example of an error is not an error")
                        .label(example.at, "the grammar accepts it")
                        .help("change the example so that it goes wrong where the message applies, or remove it");
                    problems.push(problem);
                    continue;
                }
            };
            let merged = merged_states[state as usize];
            let here = placed.by_kernel.entry(automaton.states[merged[merged.len() - 1]].kernel).or_default();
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
