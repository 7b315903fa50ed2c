//! Writes entries out in lines.
//!
//! Of the author's line breaks, only blank lines between entries and the breaks around comments count. A line is never
//! wrapped beside a comment, since a second run would take that break for the author's.

use super::entry::{Block, Entry, Role, Word};
use super::indent::reindent;
use super::scan::{Kind, LINE_BREAKS};
use super::spacing::{Gap, gaps};
use super::{INDENT, WIDTH};

/// Several entries share the line of their rule or `%mode` only if they are no wider than this.
const SHORT_BODY: usize = 80;
/// The same, where one of them has an action.
const SHORT_BODY_WITH_ACTIONS: usize = 60;
/// No more alternatives than this share the line of their rule, unless each is a short word.
const FEW_ALTERNATIVES: usize = 3;
/// Alternatives that are each one word of at most this width fill their lines, as a list of keywords does.
const SHORT_WORD: usize = 16;

pub(super) fn file(file: &Block<'_>, line_ending: &str) -> String {
    let mut printer = Printer { text: String::new(), line_ending, column: 0, indent: 0 };
    printer.entries(file, 0);
    if !printer.text.is_empty() {
        printer.text += line_ending;
    }
    printer.text
}

struct Printer<'a> {
    text: String,
    line_ending: &'a str,
    column: usize,
    /// The indentation of the line that is being written.
    indent: usize,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        self.text += text;
        self.column = match text.rsplit_once(LINE_BREAKS) {
            Some((_, last_line)) => width(last_line),
            None => self.column + width(text),
        };
    }

    fn new_line(&mut self, indent: usize, after_blank_line: bool) {
        if !self.text.is_empty() {
            self.text += &self.line_ending.repeat(1 + usize::from(after_blank_line));
            self.text += &" ".repeat(indent);
        }
        (self.column, self.indent) = (indent, indent);
    }

    /// Writes each entry on a line of its own, and then the comments at the block's end.
    fn entries(&mut self, block: &Block<'_>, indent: usize) {
        let mut may_leave_blank = false;
        for entry in &block.entries {
            let first = &entry.words[0];
            if first.follows_line_break() {
                may_leave_blank = self.comments_between_entries(first, indent, may_leave_blank);
                if first.token.breaks == 0 {
                    self.write(" ");
                } else {
                    self.new_line(indent, may_leave_blank && first.token.breaks > 1);
                }
            } else {
                self.new_line(indent, false);
                first.comments.iter().for_each(|comment| self.write(&format!("{} ", comment.text)));
            }
            self.entry(entry, indent);
            may_leave_blank = entry.role != Role::Attribute;
        }
        self.comments_between_entries(&block.end, indent, may_leave_blank);
    }

    /// Writes the comments before `word`, and says whether a blank line may follow. None may at the start of a block.
    fn comments_between_entries(&mut self, word: &Word<'_>, indent: usize, mut may_leave_blank: bool) -> bool {
        for comment in &word.comments {
            if comment.breaks == 0 && !self.text.is_empty() {
                self.write(" ");
            } else {
                self.new_line(indent, may_leave_blank && comment.breaks > 1);
                may_leave_blank = true;
            }
            self.write(comment.text);
        }
        may_leave_blank
    }

    fn entry(&mut self, entry: &Entry<'_>, indent: usize) {
        self.words(entry, indent);
        let Some(body) = &entry.body else { return };
        if body.entries.is_empty() && body.end.comments.is_empty() {
            return self.write("}");
        }
        let lines = one_line_each(body);
        let is_list = lines.is_some() && body.entries.iter().all(is_short_word);
        if let Some(line) = lines.as_ref().map(|lines| lines.join(" ")) {
            let line = line.strip_suffix(',').unwrap_or(&line);
            let fits = self.indent == indent && self.column + width(line) + "  }".len() <= WIDTH;
            if fits && (is_list || is_short(body, width(line))) {
                return self.write(&format!(" {line} }}"));
            }
        }
        match lines.filter(|_| is_list) {
            Some(words) => self.fill(&words, indent + INDENT),
            None => self.entries(body, indent + INDENT),
        }
        self.new_line(indent, false);
        self.write("}");
    }

    fn fill(&mut self, words: &[String], indent: usize) {
        for (index, word) in words.iter().enumerate() {
            if index == 0 || self.column + 1 + width(word) > WIDTH {
                self.new_line(indent, false);
            } else {
                self.write(" ");
            }
            self.write(word);
        }
    }

    /// Writes the words of an entry, but for the comments before the first. Further lines are one level deeper.
    fn words(&mut self, entry: &Entry<'_>, indent: usize) {
        let gaps = gaps(entry);
        for (index, word) in entry.words.iter().enumerate() {
            match gaps[index] {
                _ if index == 0 => {}
                _ if !word.comments.is_empty() => self.comments_in_entry(word, indent),
                Gap::Nothing => {}
                Gap::Wrap(level) if self.wraps(&entry.words[index..], &gaps[index..], level, indent + INDENT) => {
                    self.new_line(indent + INDENT, false);
                }
                Gap::Space | Gap::Wrap(_) => self.write(" "),
            }
            if word.token.is_multiline() {
                self.write(&reindent(word.token.text, self.indent, self.line_ending));
            } else {
                self.write(word.token.text);
            }
        }
    }

    /// Writes the comments before `word`, and the space or line break after them.
    fn comments_in_entry(&mut self, word: &Word<'_>, indent: usize) {
        for comment in &word.comments {
            if comment.breaks == 0 {
                self.write(" ");
            } else {
                self.new_line(indent + INDENT, false);
            }
            self.write(comment.text);
        }
        match word.sign() {
            "{" if word.token.breaks > 0 => self.new_line(indent, false),
            _ if word.token.breaks > 0 => self.new_line(indent + INDENT, false),
            "," | ";" | ")" | "]" => {}
            _ => self.write(" "),
        }
    }

    /// Says whether to break the line before `words`, at a gap of this `level`. A group that is too long even for a new
    /// line starts on this one.
    fn wraps(&self, words: &[Word<'_>], gaps: &[Gap], level: usize, indent: usize) -> bool {
        let (whole, first_part) = (width_to_wrap(words, gaps, level), width_to_wrap(words, gaps, usize::MAX));
        let fits_here = |width: usize| self.column + 1 + width <= WIDTH;
        self.column > indent && !fits_here(whole) && (indent + whole <= WIDTH || !fits_here(first_part))
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// Measures `words` up to the next comment or line break, or the next gap of `level` or lower where a line may wrap.
fn width_to_wrap(words: &[Word<'_>], gaps: &[Gap], level: usize) -> usize {
    let mut total = 0;
    for (index, (word, &gap)) in words.iter().zip(gaps).enumerate() {
        if index > 0 {
            if total > WIDTH || !word.comments.is_empty() || matches!(gap, Gap::Wrap(other) if other <= level) {
                break;
            }
            total += usize::from(gap != Gap::Nothing);
        }
        match word.token.text.split_once(LINE_BREAKS) {
            Some((first_line, _)) => return total + width(first_line.trim_end()),
            None => total += width(word.token.text),
        }
    }
    total
}

/// Gives the text of each entry, unless a comment, an attribute or a word of several lines needs the block broken up.
fn one_line_each(block: &Block<'_>) -> Option<Vec<String>> {
    let line = |entry: &Entry<'_>| {
        let is_plain = |word: &Word<'_>| word.comments.is_empty() && !word.token.is_multiline();
        let parts = entry.words.iter().zip(gaps(entry));
        let parts = parts.flat_map(|(word, gap)| [if gap == Gap::Nothing { "" } else { " " }, word.token.text]);
        (entry.role != Role::Attribute && entry.words.iter().all(is_plain)).then(|| parts.collect())
    };
    if block.end.comments.is_empty() { block.entries.iter().map(line).collect() } else { None }
}

fn is_short_word(entry: &Entry<'_>) -> bool {
    matches!(&entry.words[..], [word, _comma] if word.token.kind != Kind::Sign && width(word.token.text) <= SHORT_WORD)
}

/// Says whether a body that is `width` wide is easy to read in one line.
fn is_short(body: &Block<'_>, width: usize) -> bool {
    let has_action = body.entries.iter().flat_map(|entry| &entry.words).any(|word| word.sign() == "=>");
    let alternatives = body.entries.iter().filter(|entry| entry.role == Role::Alternative).count();
    let most = if has_action { SHORT_BODY_WITH_ACTIONS } else { SHORT_BODY };
    body.entries.len() == 1 || alternatives <= FEW_ALTERNATIVES && width <= most
}
