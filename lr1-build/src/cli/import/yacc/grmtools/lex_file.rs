//! Finds and reads the `.l` file of a grmtools grammar.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::base::diagnostics::{FileId, Location, Problem, Problems, Sources};
use crate::front::syntax::{self, yacc::grmtools::token_text};

/// The start state that the lexer begins in.
pub(super) const INITIAL: &str = "INITIAL";

#[derive(Default)]
pub(in super::super) struct LexFile {
    /// The settings of its `%grmtools{…}`, such as `case_insensitive` and `!dot_matches_new_line`.
    pub(super) flags: Vec<String>,
    pub(super) rules: Vec<LexRule>,
}

pub(super) struct LexRule {
    pub(super) regex: String,
    /// `None` if the text is skipped.
    pub(super) token: Option<String>,
    /// The start states in which it applies.
    pub(super) states: Vec<String>,
    pub(super) target: Option<Target>,
    pub(super) at: Location,
}

/// What a match does to the stack of start states.
pub(super) enum Target {
    /// `<+STATE>`
    Push(String),
    /// `<-STATE>`
    Pop,
    /// `<STATE>` replaces the whole stack.
    Replace(String),
}

impl LexFile {
    /// Reads the `.l` file with the grammar's name, or else the only one in its folder. If the grammar is not known to
    /// be grmtools', a file that cannot be read is taken to be Flex's, and passed over in silence.
    pub(in super::super) fn beside(is_grmtools: bool, sources: &mut Sources, problems: &mut Problems) -> Option<Self> {
        let grammar = &sources[FileId(0)].path;
        let path = Some(grammar.with_extension("l")).filter(|path| path.is_file());
        let Some(path) = path.or_else(|| only_lex_file(grammar).filter(|_| is_grmtools)) else {
            if is_grmtools {
                let help =
                    format!("put the lexer beside it as {}, and import again", grammar.with_extension("l").display());
                problems
                    .push(Problem::warning("the grammar has no `.l` file, so its tokens get no patterns").help(help));
            }
            return None;
        };
        let mut errors = Problems::default();
        let file = syntax::load(&path, &path.to_string_lossy(), sources, &mut errors);
        let read = file.and_then(|file| Self::read(file, &sources[file].text).map_err(|error| errors.push(error)).ok());
        errors.iter().filter(|_| is_grmtools).for_each(|error| problems.push(error.clone()));
        read.filter(|read| is_grmtools || read.rules.iter().any(|rule| rule.token.is_some()))
    }

    fn read(file: FileId, text: &str) -> Result<Self, Problem> {
        let mut read = Self::default();
        let mut offset = 0;
        if let Some((header, _)) = text.trim_start().strip_prefix("%grmtools").and_then(|rest| rest.split_once('}')) {
            read.flags = header
                .split(['{', ','])
                .map(|flag| flag.split_whitespace().collect::<String>().to_lowercase())
                .collect();
            offset = text.find('}').map_or(0, |end| end + 1);
        }
        let has_comments = read.flag("allow_wholeline_comments", false);
        let (mut inclusive, mut known) = (vec![INITIAL.to_owned()], HashSet::from([INITIAL]));
        let (mut in_rules, mut tokens) = (false, HashSet::new());
        for whole in text[offset..].split_inclusive('\n') {
            let at = Location::new(file, offset..offset + whole.trim_end().len());
            offset += whole.len();
            let error = |message: &str| Problem::error(message).label(at, "");
            match whole.trim() {
                "" => {}
                line if has_comments && line.starts_with("//") => {}
                "%%" if in_rules => break,
                "%%" => in_rules = true,
                line if in_rules => {
                    let rule = read_rule(line, &inclusive, at)
                        .ok_or_else(|| error("expected a regex, a space, and then `\"TOKEN\"` or `;`"))?;
                    let target = rule.target.iter().filter_map(|target| match target {
                        Target::Push(state) | Target::Replace(state) => Some(state),
                        Target::Pop => None,
                    });
                    if let Some(state) = rule.states.iter().chain(target).find(|state| !known.contains(state.as_str()))
                    {
                        return Err(error(&format!("no `%s` or `%x` declares the start state `{state}`")));
                    }
                    if rule.token.clone().is_some_and(|token| !tokens.insert(token)) {
                        return Err(error("an earlier rule has the same token"));
                    }
                    read.rules.push(rule);
                }
                line => {
                    let names = line.split_whitespace().skip(1);
                    match line.get(..2) {
                        Some("%s" | "%S") => inclusive.extend(names.clone().map(str::to_owned)),
                        Some("%x" | "%X") => {}
                        _ => return Err(error("expected `%s`, `%x` or `%%`, as in a `.l` file of grmtools")),
                    }
                    known.extend(names);
                }
            }
        }
        Ok(read)
    }

    pub(super) fn flag(&self, name: &str, default: bool) -> bool {
        let value = |flag: &String| (flag.trim_start_matches('!') == name).then(|| !flag.starts_with('!'));
        self.flags.iter().find_map(value).unwrap_or(default)
    }
}

fn only_lex_file(grammar: &Path) -> Option<PathBuf> {
    let folder = grammar.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let paths = folder.read_dir().ok()?.flatten().map(|entry| grammar.with_file_name(entry.file_name()));
    let mut found = paths.filter(|path| path.extension().is_some_and(|extension| extension == "l") && path.is_file());
    found.next().filter(|_| found.next().is_none())
}

/// Reads `<STATES>regex <TARGET>"TOKEN"`.
fn read_rule(line: &str, inclusive: &[String], at: Location) -> Option<LexRule> {
    let (left, mut name) = line.rsplit_once([' ', '\t'])?;
    let mut target = None;
    if let Some(rest) = name.strip_prefix('<') {
        let state;
        (state, name) = rest.split_once('>')?;
        target = Some(match state.strip_prefix('+') {
            Some(state) => Target::Push(state.to_owned()),
            None if state.starts_with('-') => Target::Pop,
            None => Target::Replace(state.to_owned()),
        });
    }
    let unquoted = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    let token = if name == ";" { "" } else { unquoted('"').or_else(|| unquoted('\''))? };
    let (states, regex) = match left.strip_prefix('<') {
        Some(rest) => {
            let (states, regex) = rest.split_once('>')?;
            (states.split(',').map(|state| state.trim().to_owned()).collect(), regex)
        }
        None => (inclusive.to_vec(), left),
    };
    // A space that a backslash escapes belongs to the regex.
    let trimmed = regex.trim_end();
    let is_escaped = trimmed.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    let space = regex[trimmed.len()..].chars().next().filter(|_| is_escaped);
    let regex = trimmed.chars().chain(space).collect();
    Some(LexRule { regex, token: (!token.is_empty()).then(|| token_text(token).to_owned()), states, target, at })
}
