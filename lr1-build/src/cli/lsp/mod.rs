//! `lr1 lsp`, the language server.
//!
//! One thread reads messages ([`transport`]), and the loop in [`server`] takes them in order. That loop never parses a
//! grammar. It hands each slow job, with a copy of the [`workspace`] as it then is, to a [`worker`]:
//!
//! | job | started by | does |
//! | --- | --- | --- |
//! | a plan | [`schedule`] | finds the grammars that the open documents are part of, by their [`includes`] |
//! | a check | [`schedule`] | does what `lr1 check` does ([`check`]); the editor is told by [`publish`] |
//! | a request | [`requests`] | works out one of the [`answers`], most of them from the [`outline`] of each file |

mod answers;
mod capabilities;
mod check;
mod document;
mod includes;
mod outline;
mod publish;
mod requests;
mod saved;
mod schedule;
mod server;
mod transport;
mod uri;
mod worker;
mod workspace;

use super::grammar_args::OptionArgs;
use super::{Failure, Outcome};

/// Run the language server, for an editor, on standard input and output
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    options: OptionArgs,
    /// Changes nothing; some editors pass it
    #[arg(long)]
    stdio: bool,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let was_shut_down = server::run(self.options)?;
        if was_shut_down { Ok(()) } else { Err(Failure::Reported) }
    }
}
