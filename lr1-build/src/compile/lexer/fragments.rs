//! Replaces each `{NAME}` in a regex by the text of that `%fragment`.
//!
//! The replacement is textual, so [`Regex`] remembers where it was made and a message can still point into the grammar.

use std::collections::HashMap;
use std::ops::Range;

use regex_syntax::ast::{Ast, GroupKind};

use super::assertions;
use super::pattern::cases;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::base::limits::Limit;
use crate::grammar::written::{Name, Pattern};

/// The most bytes of a regex with its fragments written out.
const MAX_REGEX_LEN: usize = 1 << 18;
/// The most fragments inside each other.
const MAX_FRAGMENT_DEPTH: usize = 100;
/// Where case is ignored, a Unicode class counts as this many, because folding it visits each of its characters.
const FOLDED_CLASS_WEIGHT: usize = 20;

/// A regex with its fragments written out.
pub(super) struct Regex {
    pub(super) text: String,
    replacements: Vec<Replacement>,
    written: Location,
}

struct Replacement {
    /// The fragment's text in [`Regex::text`].
    expanded: Range<usize>,
    /// The `{NAME}` in the pattern as written.
    name: Range<usize>,
}

impl Regex {
    /// Where a range of `text` is written. Any part of a fragment is located at its `{NAME}`.
    pub(super) fn locate(&self, range: Range<usize>) -> Location {
        let place =
            |offset: usize, is_end: bool| match self.replacements.iter().rfind(|used| used.expanded.start < offset) {
                None => offset,
                Some(used) if offset >= used.expanded.end => used.name.end + offset - used.expanded.end,
                Some(used) if is_end => used.name.end,
                Some(used) => used.name.start,
            };
        part(self.written, place(range.start, false)..place(range.end, true))
    }
}

fn part(whole: Location, range: Range<usize>) -> Location {
    let place = |offset: usize| whole.end.min(whole.start + offset as u32);
    Location { start: place(range.start), end: place(range.end), ..whole }
}

enum Progress {
    Unread,
    Reading,
    /// It holds the fragment's text as a regex group, or `None` after an error.
    Read(Option<String>),
}

/// Says whether a fragment is a valid regex on its own, and reports it if not.
pub(super) type Check<'a> = &'a dyn Fn(&Regex, &mut Problems) -> bool;

pub(super) struct Fragments<'a> {
    definitions: &'a [(Name, Pattern)],
    numbers: HashMap<&'a str, usize>,
    progress: Vec<Progress>,
    /// The fragments being read, outermost first.
    open: Vec<usize>,
    check: Check<'a>,
    /// The bytes and the Unicode classes of all regexes so far.
    bytes: usize,
    classes: usize,
}

impl<'a> Fragments<'a> {
    /// Reads every fragment, so that a mistake in one is reported once and at its own place.
    pub(super) fn new(definitions: &'a [(Name, Pattern)], check: Check<'a>, problems: &mut Problems) -> Self {
        let numbers = definitions.iter().enumerate().map(|(number, (name, _))| (name.value.as_str(), number)).collect();
        let progress = definitions.iter().map(|_| Progress::Unread).collect();
        let mut fragments = Self { definitions, numbers, progress, open: Vec::new(), check, bytes: 0, classes: 0 };
        for (number, (name, _)) in definitions.iter().enumerate() {
            fragments.group(number, name.at, problems);
        }
        fragments
    }

    pub(super) fn are_valid(&self) -> bool {
        self.progress.iter().all(|progress| matches!(progress, Progress::Read(Some(_))))
    }

    /// Writes out the fragments of `pattern`, or returns `None` after an error.
    pub(super) fn expand(&mut self, pattern: &Pattern, problems: &mut Problems) -> Option<Regex> {
        // If an earlier pattern passed a limit, that has been reported already.
        self.check_limits(pattern.at).ok()?;
        let mut expanded = Regex { text: String::new(), replacements: Vec::new(), written: pattern.at };
        let mut copied = 0;
        for (range, in_class) in references(&pattern.text) {
            let (name, at) = (&pattern.text[range.start + 1..range.end - 1], part(pattern.at, range.clone()));
            let number = match (self.numbers.get(name), in_class) {
                (Some(&number), false) => number,
                (None, true) => continue,
                (Some(_), true) => {
                    let problem = Problem::error(format!("the fragment `{name}` cannot stand inside `[…]`"));
                    problems.push(problem.label(at, "").help(format!("write an alternative: `({{{name}}}|[…])`")));
                    return None;
                }
                (None, false) => {
                    problems.push(self.unknown(name, at));
                    return None;
                }
            };
            expanded.text += &pattern.text[copied..range.start];
            let start = expanded.text.len();
            expanded.text += self.group(number, at, problems)?;
            copied = range.end;
            expanded.replacements.push(Replacement { expanded: start..expanded.text.len(), name: range });
            if expanded.text.len() > MAX_REGEX_LEN {
                break;
            }
        }
        expanded.text += &pattern.text[copied..];
        self.bytes += expanded.text.len();
        self.classes += count_classes(&expanded.text, pattern.ignore_case);
        self.check_limits(pattern.at).map_err(|problem| problems.push(problem)).ok()?;
        if expanded.text.len() > MAX_REGEX_LEN {
            let problem = Problem::error("this regex is too long")
                .label(pattern.at, format!("more than {MAX_REGEX_LEN} bytes, with its fragments written out"));
            problems.push(problem.help("match something simpler, and check the text in an action"));
            return None;
        }
        Some(expanded)
    }

    fn check_limits(&self, at: Location) -> Result<(), Problem> {
        Limit::REGEX_BYTES.check(self.bytes, at).and(Limit::UNICODE_CLASSES.check(self.classes, at))
    }

    fn unknown(&self, name: &str, at: Location) -> Problem {
        let problem = Problem::error(format!("there is no fragment `{name}`")).label(at, "");
        match self.definitions.iter().find(|(known, _)| known.value.eq_ignore_ascii_case(name)) {
            Some((known, _)) => problem.did_you_mean(&format!("{{{}}}", known.value)),
            None => problem.help(format!(r#"declare it with `%fragment {name} = r"…";`, or write `\{{` for a brace"#)),
        }
    }

    /// The fragment's text as a group, for its use `at`.
    fn group(&mut self, number: usize, at: Location, problems: &mut Problems) -> Option<&str> {
        let (name, pattern) = &self.definitions[number];
        match self.progress[number] {
            Progress::Read(_) => {}
            Progress::Reading => {
                let cycle = self.open.iter().skip_while(|&&open| open != number).chain([&number]);
                let names: Vec<_> = cycle
                    .map(|&number| {
                        let (name, _) = &self.definitions[number];
                        name.value.as_str()
                    })
                    .collect();
                let problem = Problem::error(format!("the fragment `{}` contains itself", name.value))
                    .label(at, names.join(" → "))
                    .help("a regex cannot nest: use rules, or a `%mode` with `%push` and `%pop`");
                problems.push(problem);
            }
            Progress::Unread if self.open.len() == MAX_FRAGMENT_DEPTH => {
                problems
                    .push(Problem::error(format!("fragments nest more than {MAX_FRAGMENT_DEPTH} deep")).label(at, ""));
            }
            Progress::Unread => {
                self.progress[number] = Progress::Reading;
                self.open.push(number);
                let text = if pattern.is_regex {
                    self.expand(pattern, problems)
                        .filter(|regex| (self.check)(regex, problems))
                        .map(|regex| without_group_names(regex.text))
                } else {
                    Some(literal_as_regex(pattern))
                };
                self.open.pop();
                self.progress[number] = Progress::Read(text.map(|text| {
                    // A fragment keeps its own spaces, and a comment at its end must not take the `)`.
                    let end = if text.contains('#') { "(?x)\n" } else { "" };
                    format!("(?{}-x:{text}{end})", if pattern.is_regex && pattern.ignore_case { "i" } else { "" })
                }));
            }
        }
        match &self.progress[number] {
            Progress::Read(group) => group.as_deref(),
            _ => None,
        }
    }
}

/// Writes a regex that matches what `literal` does as a token. The flag `i` would match more: see [`cases`].
fn literal_as_regex(literal: &Pattern) -> String {
    let escape = |c: char| regex_syntax::escape(c.encode_utf8(&mut [0; 4]));
    let part = |c| match &cases(c)[..] {
        all @ [_, _, ..] if literal.ignore_case => {
            format!("(?:{})", all.iter().copied().map(escape).collect::<Vec<_>>().join("|"))
        }
        _ => escape(c),
    };
    literal.text.chars().map(part).collect()
}

/// Takes the names off the groups of a valid regex. They mean nothing to a lexer, but regex-syntax refuses a name that
/// it meets twice, as it would where a fragment is used twice.
fn without_group_names(mut regex: String) -> String {
    let Some(parsed) = regex.contains('<').then(|| assertions::parse(&regex).ok()).flatten() else { return regex };
    let (mut pending, mut openings) = (vec![&parsed], Vec::new());
    while let Some(ast) = pending.pop() {
        match ast {
            Ast::Group(group) => {
                if let GroupKind::CaptureName { name, .. } = &group.kind
                    && !assertions::is_lookahead(group)
                {
                    openings.push(group.span.start.offset..name.span.end.offset + ">".len());
                }
                pending.push(&group.ast);
            }
            Ast::Repetition(repetition) => pending.push(&repetition.ast),
            Ast::Alternation(alternation) => pending.extend(&alternation.asts),
            Ast::Concat(concat) => pending.extend(&concat.asts),
            _ => {}
        }
    }
    openings.sort_by_key(|opening| opening.start);
    for opening in openings.into_iter().rev() {
        regex.replace_range(opening, "(?:");
    }
    regex
}

/// Passes over the white space and comments at the start of `regex`, which the flag `x` allows.
fn skip_blanks(mut regex: &str) -> &str {
    while let Some(comment) = regex.trim_start().strip_prefix('#') {
        regex = comment.split_once('\n').map_or("", |(_, rest)| rest);
    }
    regex.trim_start()
}

/// Estimates the number of large Unicode classes in `regex`, which are slow to translate.
fn count_classes(regex: &str, ignore_case: bool) -> usize {
    let after = |sign, starts: fn(&str) -> bool| regex.split(sign).skip(1).filter(|rest| starts(rest)).count();
    let named = after('\\', |rest| rest.starts_with(['w', 'W', 'p', 'P']));
    if !ignore_case && !regex.contains("(?i") {
        return named;
    }
    let is_wide = |end: &str| {
        end.starts_with(|c| c > '\u{fff}') || ["\\x{", "\\u", "\\U"].iter().any(|escape| end.starts_with(escape))
    };
    FOLDED_CLASS_WEIGHT * (named + after('-', is_wide))
}

/// Each `{NAME}` that is no part of an escape or a comment, and whether it is inside `[…]`.
pub(crate) fn references(regex: &str) -> Vec<(Range<usize>, bool)> {
    let (mut found, mut at, mut class_depth) = (Vec::new(), 0, 0);
    // `verbose` says whether the flag `x` is on, and `outer` holds its value outside each open group.
    let (mut verbose, mut outer) = (false, Vec::new());
    while let Some(c) = regex[at..].chars().next() {
        let start = at;
        at += c.len_utf8();
        let rest = &regex[at..];
        let through = |end: char| rest.find(end).map_or(rest.len(), |index| index + 1);
        match c {
            '\\' if rest.starts_with(['p', 'P', 'x', 'u', 'U', 'b']) => {
                let argument = if verbose && !rest.starts_with('b') { skip_blanks(&rest[1..]) } else { &rest[1..] };
                let len = argument.find('}').filter(|_| argument.starts_with('{')).map_or(0, |close| close + 1);
                at = regex.len() - argument.len() + len;
            }
            '\\' => at += rest.chars().next().map_or(0, char::len_utf8),
            '#' if verbose => at += through('\n'),
            '[' => {
                class_depth += 1;
                at += ["^]", "]"].iter().find(|&first| rest.starts_with(first)).map_or(0, |first| first.len());
            }
            ']' if class_depth > 0 => class_depth -= 1,
            '(' if class_depth == 0 => {
                let flags = rest.strip_prefix('?').unwrap_or("");
                let (flags, after) = flags.split_at(flags.find(|c| !"imsRUux-".contains(c)).unwrap_or(flags.len()));
                if rest.starts_with('?') && after.starts_with(')') {
                    at += through(')');
                } else {
                    outer.push(verbose);
                }
                verbose = flags.find('x').map_or(verbose, |index| !flags[..index].contains('-'));
            }
            ')' if class_depth == 0 => verbose = outer.pop().unwrap_or(verbose),
            '{' if rest.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                at += rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
                if regex[at..].starts_with('}') {
                    found.push((start..at + 1, class_depth > 0));
                }
            }
            _ => {}
        }
    }
    found
}
