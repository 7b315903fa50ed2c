//! A change of the text, and what it does to offsets.

use alloc::vec::Vec;
use core::ops::Range;

use crate::base::Span;
use crate::lexer::CHARACTER_BYTES;
use crate::tree::history::{Checkpoint, Milestone};

/// The bytes from `start` to `old_end` have given way to those from `start` to `new_end`.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub start: usize,
    old_end: usize,
    pub new_end: usize,
}

impl Change {
    /// It gives `None` if no such change leads from the one length to the other.
    pub fn new(Range { start, end }: Range<usize>, old_len: usize, new_len: usize) -> Option<Self> {
        let new_end = new_len.checked_sub(old_len.checked_sub(end)?)?;
        (start <= end.min(new_end)).then_some(Self { start, old_end: end, new_end })
    }

    /// How far the text after it moves.
    pub fn shift(self) -> isize {
        self.new_end.wrapping_sub(self.old_end) as isize
    }

    /// Where the byte at `offset` has gone. For one that was replaced, that is the start of the change.
    pub fn moved(self, offset: usize) -> usize {
        if offset >= self.old_end { offset.saturating_add_signed(self.shift()) } else { offset.min(self.start) }
    }

    /// Whether it lies at least partly inside `span`.
    pub fn alters(self, span: Span) -> bool {
        span.start < self.old_end && self.start < span.end
    }

    /// Where a span has gone. Text that is inserted at its end stays outside.
    pub fn moved_span(self, span: Span) -> Span {
        let start = self.moved(span.start);
        Span::new(start, if span.end <= self.start { span.end.max(start) } else { self.moved(span.end) })
    }

    /// Whether a lexer at `offset` sees nothing of the change, not even when it looks back.
    fn lies_before(self, offset: usize) -> bool {
        offset >= self.old_end + CHARACTER_BYTES
    }

    /// A checkpoint that the change affects is left at its start, and so inside the window.
    pub fn move_checkpoints(self, checkpoints: &mut [Checkpoint]) {
        for Checkpoint { offset, reach, .. } in checkpoints {
            if self.lies_before(*offset) {
                (*offset, *reach) = (self.moved(*offset), self.moved(*reach));
            } else {
                *offset = self.start.min(*offset);
            }
        }
    }

    pub fn move_milestones(self, milestones: &mut Vec<Milestone>) {
        milestones.retain_mut(|Milestone { offset, reach, .. }| {
            if self.lies_before(*offset) {
                (*offset, *reach) = (self.moved(*offset), reach.map(|reach| self.moved(reach)));
                return true;
            }
            reach.take_if(|reach| *reach > self.start);
            *offset <= self.start
        });
    }
}
