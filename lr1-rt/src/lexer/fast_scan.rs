//! The scan that nearly every token takes.
//!
//! It remembers no earlier match and never decides at the end of the input: there it gives up, and
//! the full scan starts again from the token's first byte.

use super::LexerDefinition;
use crate::tables::lexer::NO_MATCH;
use crate::tables::runs::{Exit, pass_repeats};

/// The outcome of the longest match from `*from`, and its end; `None` to give up. If it
/// `passes_blanks`, `*from` first moves past white space.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn scan(
    definition: impl LexerDefinition,
    passes_blanks: bool,
    start: u32,
    input: &[u8],
    from: &mut usize,
) -> Option<(u32, usize)> {
    let table = definition.lex_table();
    let mut cell;
    if passes_blanks && !table.firsts.bytes.is_empty() {
        cell = table.first(start, *input.get(*from)?);
        if cell < table.terminals {
            return Some((cell, *from + 1));
        } else if table.has_blanks && cell == table.blank() {
            *from += 1;
            cell = table.first(start, *input.get(*from)?);
            while cell == table.blank() {
                crate::base::cold_path();
                *from = pass_repeats(input, *from)?;
                cell = table.first(start, *input.get(*from)?);
            }
            if cell < table.terminals {
                return Some((cell, *from + 1));
            }
        }
    } else {
        cell = table.after_byte(table.start_states.get(start as usize), *input.get(*from)?);
    }
    let mut at = *from + 1;
    let mut state = if table.decodes { table.start_states.get(start as usize) } else { 0 };
    // `cell` is what the byte before `at` gave in `state`.
    loop {
        // Spelled out, so that each run is compiled against its own constants and has its own branches.
        macro_rules! runs {
            ($($index:literal)*) => {$(
                if let Some(run) = table.runs.get($index) && cell == run.state {
                    at = run.bytes.pass(input, at)?;
                    if let Exit::Ends(outcome) = run.exit {
                        return Some((outcome, at));
                    }
                    let byte = *input.get(at)?;
                    (state, cell) = (run.state, table.after_byte(run.state, byte));
                    match run.exit {
                        Exit::MayEnd(outcome) if cell == table.outcomes + outcome => return Some((outcome, at)),
                        Exit::Closes(closer, outcome) if byte == closer => return Some((outcome, at + 1)),
                        _ => crate::base::cold_path(),
                    }
                    at += 1;
                    continue;
                }
            )*};
        }
        // The first run is the one that most tokens are likely to take.
        runs!(0);
        crate::base::cold_path();
        while cell >= table.first_plain {
            state = cell;
            cell = table.after_byte(state, *input.get(at)?);
            at += 1;
        }
        if cell < table.outcomes {
            return Some((cell, at));
        }
        runs!(1 2 3 4 5 6 7);
        if table.decodes && cell == table.decode() {
            let end;
            (cell, end) = after_wide_char(definition, state, input, at - 1);
            if cell < table.outcomes || cell >= table.first_state() {
                at = end;
            }
        } else if cell < table.first_state() {
            let outcome = cell - table.outcomes;
            return if outcome == NO_MATCH { None } else { Some((outcome, at - 1)) };
        }
    }
}

#[cold]
#[inline(never)]
fn after_wide_char(definition: impl LexerDefinition, state: u32, input: &[u8], at: usize) -> (u32, usize) {
    definition.lex_table().after_char(state, input, at)
}
