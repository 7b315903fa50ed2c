//! Turns a regex of a `.l` file into one that lr1 accepts and that matches the same texts.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::lex_file::{LexFile, LexRule};
use super::matcher::Matcher;
use crate::base::diagnostics::{Problem, Problems};

pub(super) struct Pattern {
    regex: Hir,
    /// The regex as the user wrote it, which is kept where it still means the same.
    written: String,
    pub(super) matcher: Matcher,
}

impl Pattern {
    pub(super) fn new(rule: &LexRule, file: &LexFile, problems: &mut Problems) -> Option<Self> {
        let dot_takes_line_break = file.flag("dot_matches_new_line", true);
        let mut parser = ParserBuilder::new();
        parser.octal(file.flag("octal", true)).multi_line(file.flag("multi_line", true));
        parser.dot_matches_new_line(dot_takes_line_break).unicode(file.flag("unicode", true));
        parser.case_insensitive(file.flag("case_insensitive", false)).swap_greed(file.flag("swap_greed", false));
        parser.ignore_whitespace(file.flag("ignore_whitespace", false));
        let parse = |text: &str| parser.build().parse(text).ok();

        let mut written = unescaped(&rule.regex, file.flag("posix_escapes", false));
        let Some(mut regex) = parse(&written) else {
            problems.push(Problem::error("this regex is not valid").label(rule.at, ""));
            return None;
        };
        if let Some(text) = without_lazy_dot(&written, dot_takes_line_break, &parse)
            && let Some(parsed) = parse(&text)
        {
            (written, regex) = (text, parsed);
        }
        let warning = |message: &str| Problem::warning(message).label(rule.at, "");
        let plain = plain(&regex, true);
        if !regex.properties().look_set().is_empty() {
            problems
                .push(warning("the anchor or word boundary is left out of this pattern, so it matches in more places"));
        }
        if plain != self::plain(&regex, false) {
            let help = "say what cannot stand inside, as in `[^x]*x`";
            problems.push(warning("the lazy repetition becomes greedy, so this pattern can match more").help(help));
        } else if let Some(text) = Matcher::new(&plain).text_cut_short() {
            let message =
                format!("lr1 matches all of {text:?} with this pattern, where grmtools matches only its start");
            problems.push(warning(&message).note("of a regex's choices, lr1 takes the longest and grmtools the first"));
        }
        if plain.properties().minimum_len() == Some(0) {
            written = written.strip_suffix('*').map_or(written.clone(), |repeated| format!("{repeated}+"));
        }
        // grmtools never takes an empty match, and lr1 refuses a pattern that has one.
        let regex = non_empty(&plain);
        Some(Self { matcher: Matcher::new(&regex), regex, written })
    }

    /// The one text that it matches.
    pub(super) fn literal(&self) -> Option<&str> {
        literal(&self.regex)
    }

    /// Takes `text` out of a pattern that is a class of characters, as `.` is. Says whether it could.
    pub(super) fn remove(&mut self, text: &str) -> bool {
        let (HirKind::Class(Class::Unicode(class)), Some(c)) = (self.regex.kind(), text.chars().next()) else {
            return false;
        };
        let mut class = class.clone();
        class.difference(&ClassUnicode::new([ClassUnicodeRange::new(c, c)]));
        self.regex = Hir::class(Class::Unicode(class));
        self.matcher = Matcher::new(&self.regex);
        true
    }

    /// Writes it as a raw string.
    pub(super) fn to_regex(&self) -> String {
        let mut candidates = ["", "(?s)", "(?i)", "(?is)"].iter().map(|flags| format!("{flags}{}", self.written));
        let is_same = |text: &String| {
            regex_syntax::parse(text)
                .is_ok_and(|regex| regex.properties().look_set().is_empty() && plain(&regex, false) == self.regex)
        };
        let text = candidates.find(is_same).unwrap_or_else(|| {
            let visible = |c: char| match c {
                ' '..='~' => c.to_string(),
                _ => format!("\\x{{{:x}}}", u32::from(c)),
            };
            self.regex.to_string().chars().map(visible).collect()
        });
        let hashes = (0..).map(|count| "#".repeat(count)).find(|hashes| !text.contains(&format!("\"{hashes}")));
        let hashes = hashes.expect("some number is enough");
        format!("r{hashes}\"{text}\"{hashes}")
    }
}

fn literal(regex: &Hir) -> Option<&str> {
    if let HirKind::Literal(literal) = regex.kind() { str::from_utf8(&literal.0).ok() } else { None }
}

/// As in Lex, a backslash before a character that has no other meaning stands for that character.
fn unescaped(regex: &str, has_posix_escapes: bool) -> String {
    let (mut text, mut characters) = (String::new(), regex.chars());
    while let Some(c) = characters.next() {
        match (c == '\\').then(|| characters.next()).flatten() {
            None => text.push(c),
            Some('b') if has_posix_escapes => text.push_str(r"\x08"),
            Some(c)
                if regex_syntax::is_meta_character(c) || c.is_ascii_digit() || "abfnrtvxuUpPdDsSwWAz".contains(c) =>
            {
                text.extend(['\\', c]);
            }
            Some(c) => text.push(c),
        }
    }
    text
}

/// Rewrites the usual patterns of comments and strings, `OPENER.*?CLOSER`, so that what repeats excludes the closer.
fn without_lazy_dot(regex: &str, dot_takes_line_break: bool, parse: &dyn Fn(&str) -> Option<Hir>) -> Option<String> {
    let spellings = [(r"(.|\n)*?", true), (r"[\s\S]*?", true), (".*?", dot_takes_line_break)];
    let ((opener, closer), takes_line_break) =
        spellings.into_iter().find_map(|(lazy, all)| Some((regex.split_once(lazy)?, all)))?;
    literal(&parse(opener)?)?;
    if closer == "$" {
        return Some(format!(r"{opener}[^\n]*"));
    }
    let escape = |c: char| {
        if c.is_control() { format!("\\x{{{:x}}}", u32::from(c)) } else { regex_syntax::escape(&c.to_string()) }
    };
    let characters: Vec<_> = literal(&parse(closer)?)?.chars().map(escape).collect();
    let line_break = if takes_line_break { "" } else { r"\n" };
    let (last, before) = characters.split_last()?;
    let (first, count) = (&characters[0], before.len());
    let other = format!("[^{first}{line_break}]");
    Some(match before.iter().all(|c| c == first) {
        false => return None,
        true if count == 0 => format!("{opener}{other}*{last}"),
        true if last == first => format!("{opener}({first}{{0,{count}}}{other})*{closer}"),
        true if count == 1 => format!("{opener}({other}|{first}+[^{first}{last}{line_break}])*{first}+{last}"),
        true => format!(
            "{opener}({first}{{0,{}}}{other}|{first}{{{count},}}[^{first}{last}{line_break}])*{first}{{{count},}}{last}",
            count - 1
        ),
    })
}

/// Leaves out groups and anchors, and with `make_greedy` also laziness.
fn plain(regex: &Hir, make_greedy: bool) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(|part| plain(part, make_greedy)).collect();
    match regex.kind() {
        HirKind::Look(_) => Hir::empty(),
        HirKind::Capture(group) => plain(&group.sub, make_greedy),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(choices) => Hir::alternation(all(choices)),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            greedy: repetition.greedy || make_greedy,
            ..repetition.with(plain(&repetition.sub, make_greedy))
        }),
        _ => regex.clone(),
    }
}

/// Gives a regex for the same texts, less the empty one. `regex` is [`plain`].
fn non_empty(regex: &Hir) -> Hir {
    let either =
        |choices: Vec<Hir>| Hir::alternation(choices.into_iter().filter(|choice| *choice != Hir::fail()).collect());
    match regex.kind() {
        _ if regex.properties().minimum_len() != Some(0) => regex.clone(),
        HirKind::Alternation(choices) => either(choices.iter().map(non_empty).collect()),
        HirKind::Concat(parts) => {
            let from = |first: usize| Hir::concat([&[non_empty(&parts[first])], &parts[first + 1..]].concat());
            either((0..parts.len()).map(from).collect())
        }
        HirKind::Repetition(repetition) => {
            Hir::repetition(Repetition { min: 1, ..repetition.with(non_empty(&repetition.sub)) })
        }
        _ => Hir::fail(),
    }
}
