//! The open blocks of `%indent`, and what the indentation of a line does to them. The rules are Python's.

use core::cmp::Ordering;

use super::gap::Indent;
use crate::base::Stack;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Level {
    /// `None` for a block that repair has opened, until a line is indented into it.
    indent: Option<Indent>,
    /// The columns of a wrongly indented line that has been taken as part of this block. The lines that stand under it
    /// are then no errors of their own.
    excused: Option<u16>,
}

/// What comes next on the way from the open blocks to a line.
pub(super) enum Step {
    Stay,
    Indent,
    Dedent,
    /// It depends on the width of a tab.
    MixedTabs,
    /// The line lies between two open levels.
    NoSuchLevel,
    TooDeep,
}

/// At most `N` blocks, above the level of the whole input.
#[derive(Clone, Debug, Default)]
pub(super) struct Levels<const N: usize> {
    outermost: Level,
    blocks: Stack<Level, N>,
    last_closed: Level,
}

impl<const N: usize> Levels<N> {
    /// Makes one step towards a line with `indent`. After an error, the line counts as part of the innermost block.
    pub fn step_to(&mut self, indent: Indent, wants_block: impl FnOnce() -> bool) -> Step {
        let (level, outer) = (self.indent_below(0), self.indent_below(1));
        let is_open_ended = !self.blocks.is_empty() && self.top().indent.is_none();
        let by_columns = indent.columns.cmp(&level.columns);
        if is_open_ended && by_columns.is_gt() {
            self.top().indent = Some(indent);
            return Step::Stay;
        } else if is_open_ended {
            self.close();
            return Step::Dedent;
        } else if self.top().excused == Some(indent.columns) && !(by_columns.is_gt() && wants_block()) {
            return Step::Stay;
        } else if by_columns.is_ge() && by_columns != indent.characters.cmp(&level.characters) {
            // The next step then takes the line by its columns alone, and the lines like it are no errors.
            match by_columns {
                Ordering::Equal => self.excuse(indent),
                _ => self.top().indent = Some(Indent { characters: indent.characters.saturating_sub(1), ..level }),
            }
            return Step::MixedTabs;
        }
        self.top().excused = None;
        match by_columns {
            Ordering::Equal => Step::Stay,
            Ordering::Greater if self.blocks.len() < N => {
                self.blocks.push(Level { indent: Some(indent), excused: None });
                Step::Indent
            }
            Ordering::Less if indent.columns <= outer.columns || self.is_excused_further_out(indent) => {
                self.close();
                Step::Dedent
            }
            Ordering::Greater | Ordering::Less => {
                self.excuse(indent);
                if by_columns.is_gt() { Step::TooDeep } else { Step::NoSuchLevel }
            }
        }
    }

    /// Closes the innermost block, and says whether there was one.
    pub fn close(&mut self) -> bool {
        self.blocks.pop().inspect(|&level| self.last_closed = level).is_some()
    }

    /// Undoes the last [`Self::close`].
    pub fn reopen(&mut self) {
        self.blocks.push(self.last_closed);
    }

    /// Takes a line with `indent` as part of the innermost block.
    pub fn excuse(&mut self, indent: Indent) {
        self.top().excused = Some(indent.columns);
    }

    fn is_excused_further_out(&self, indent: Indent) -> bool {
        let outer = self.blocks.len().checked_sub(2).and_then(|index| self.blocks.get(index));
        outer.unwrap_or(&self.outermost).excused == Some(indent.columns)
    }

    fn top(&mut self) -> &mut Level {
        self.blocks.last_mut().unwrap_or(&mut self.outermost)
    }

    /// The indentation of the innermost block that has one, leaving out the last `count`.
    pub fn indent_below(&self, count: usize) -> Indent {
        let mut blocks = (0..self.blocks.len().saturating_sub(count)).rev().filter_map(|index| self.blocks.get(index));
        blocks.find_map(|level| level.indent).or(self.outermost.indent).unwrap_or_default()
    }

    /// Opens a block that no line has been indented into.
    #[cfg(feature = "alloc")]
    pub fn open(&mut self) {
        self.blocks.push(Level::default());
    }
}

impl<const N: usize> Levels<N> {
    /// The level of the whole input, and then those of the blocks.
    pub fn iter(&self) -> impl Iterator<Item = Level> {
        [self.outermost].into_iter().chain((0..self.blocks.len()).filter_map(|index| self.blocks.get(index).copied()))
    }
}

impl<const N: usize> FromIterator<Level> for Levels<N> {
    fn from_iter<I: IntoIterator<Item = Level>>(levels: I) -> Self {
        let mut levels = levels.into_iter();
        let mut all = Self { outermost: levels.next().unwrap_or_default(), ..Self::default() };
        levels.for_each(|level| all.blocks.push(level));
        all
    }
}

impl<const N: usize> core::hash::Hash for Levels<N> {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        self.iter().for_each(|level| level.hash(hasher));
    }
}
