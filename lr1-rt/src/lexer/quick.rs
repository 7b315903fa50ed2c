//! The scan that nearly every token takes.
//!
//! It remembers no earlier match and never decides at the end of the input: there it gives up, and
//! the careful scan starts again from the token's first byte.

use super::Lexicon;
use super::run::pass;
use super::table::NO_MATCH;

/// The outcome of the longest match from `*from`, and its end; `None` to give up. With
/// `SKIP_BLANKS`, `*from` first moves past white space.
#[inline(always)]
pub(super) fn scan<const SKIP_BLANKS: bool>(
    lexicon: impl Lexicon,
    start: u32,
    input: &[u8],
    from: &mut usize,
) -> Option<(u32, usize)> {
    let table = lexicon.lex_table();
    let mut cell;
    if SKIP_BLANKS && !table.firsts.bytes.is_empty() {
        let first = |at: usize| Some(table.firsts.get(start as usize * 256 + *input.get(at)? as usize));
        cell = first(*from)?;
        if !table.blanks.ranges().is_empty() && cell == table.blank() {
            *from += 1;
            cell = first(*from)?;
            if cell == table.blank() {
                *from = pass(table.blanks.ranges(), input, *from + 1)?;
                cell = first(*from)?;
            }
        }
    } else {
        cell = table.after_byte(table.start_states.get(start as usize), *input.get(*from)?);
    }
    let mut at = *from + 1;
    if cell < table.outcomes {
        return Some((cell, at));
    }
    let mut state = if table.decodes { table.start_states.get(start as usize) } else { 0 };
    let ended_before = |cell: u32, at| Some((cell - table.outcomes, at)).filter(|&(outcome, _)| outcome != NO_MATCH);
    // `cell` is what the byte before `at` gave in `state`.
    'scan: loop {
        'step: {
            // Spelled out, so that each run is compiled against its own constants and has its own branches.
            macro_rules! runs {
                ($($index:literal)*) => {$(
                    if let Some(run) = table.runs.get($index) && cell == run.state {
                        at = pass(run.bytes.ranges(), input, at)?;
                        if let Some(outcome) = run.ends_as {
                            return Some((outcome, at));
                        }
                        (state, cell) = (run.state, table.after_byte(run.state, *input.get(at)?));
                        if cell < table.outcomes {
                            return Some((cell, at + 1));
                        } else if cell < table.blank() {
                            return ended_before(cell, at);
                        }
                        at += 1;
                        continue 'scan;
                    }
                )*};
            }
            if cell >= table.first_plain {
                break 'step;
            }
            runs!(0 1 2 3 4 5 6 7);
            if !table.decodes || cell != table.decode() {
                return ended_before(cell, at - 1);
            }
            let end;
            (cell, end) = after_wide_char(lexicon, state, input, at - 1);
            if cell < table.outcomes {
                return Some((cell, end));
            } else if cell < table.first_state() {
                return ended_before(cell, at - 1);
            }
            at = end;
        }
        state = cell;
        cell = table.after_byte(state, *input.get(at)?);
        at += 1;
        if cell < table.outcomes {
            return Some((cell, at));
        }
    }
}

#[cold]
#[inline(never)]
fn after_wide_char(lexicon: impl Lexicon, state: u32, input: &[u8], at: usize) -> (u32, usize) {
    lexicon.lex_table().after_char(state, input, at)
}
