//! What stands where in one `.lr` file: its tokens, its items, and what each name means.
//!
//! The names come from the syntax tree ([`tree`]), so the server reads a grammar exactly as the generator does. Only for
//! the parts that an error keeps out of the tree does it [`guess`] from the tokens.

mod guess;
mod tree;

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::base::diagnostics::{Problems, Sources};
use crate::cli::scanner;
pub(super) use crate::cli::scanner::{Kind, Token};
use crate::compile::lexer::fragment_references;
use crate::front::cfg::Cfg;
use crate::front::files::Files;
use crate::front::syntax;

/// A set of names. The same word in two of them means two things.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Space {
    /// Rules, tokens, named skips and precedence levels.
    Symbol,
    /// The name is the text of the literal.
    Literal,
    Mode,
    Fragment,
    /// The types that `%as` and `%enum` name.
    Node,
    /// The parameters of the rule whose name starts at this offset.
    Parameter(usize),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub(super) space: Space,
    pub(super) name: String,
}

/// What an occurrence defines its name as. Of the roles that one name has, the first in this order says what it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Rule,
    Token,
    Skip,
    Mode,
    Fragment,
    Node,
    Parameter,
    /// It stands in a precedence line, which defines it only if nothing else does.
    Level,
    Use,
}

/// One place where a name is written.
pub(super) struct Occurrence {
    pub(super) range: Range<usize>,
    pub(super) key: Key,
    pub(super) role: Role,
}

/// What stands before the body of a rule.
pub(super) struct Head {
    /// Such as `pub List<T> -> Vec<T>`.
    pub(super) signature: String,
    pub(super) is_pub: bool,
    pub(super) ty: Option<String>,
    pub(super) docs: Vec<String>,
}

/// The lists of places are in the order of the text.
#[derive(Default)]
pub(super) struct Outline {
    /// All but the comments.
    pub(super) tokens: Vec<Token>,
    pub(super) comments: Vec<Token>,
    /// The rules, directives and `use` lines, each with its doc comments and attributes.
    pub(super) items: Vec<Range<usize>>,
    pub(super) names: Vec<Occurrence>,
    pub(super) bindings: Vec<Range<usize>>,
    /// The types, the actions and all other Rust.
    code: Vec<Range<usize>>,
    /// What an error has kept out of the tree, and seems to be Rust.
    guessed_code: Vec<Range<usize>>,
    /// The keys are the offsets of the rules' names.
    pub(super) heads: BTreeMap<usize, Head>,
    /// The name and the literal of each token such as `%token PLUS = "+";`.
    pub(super) aliases: Vec<[Key; 2]>,
    /// The names that `%enum` gives.
    pub(super) enums: Vec<String>,
}

impl Outline {
    pub(super) fn new(text: &str) -> Self {
        let (comments, tokens) = scanner::scan(text).into_iter().partition(|token| token.kind == Kind::Comment);
        let mut outline = Self { tokens, comments, ..Self::default() };
        let (mut cfg, path) = (Cfg::default(), Path::new(Alone::NAME));
        cfg.keeps_all = true;
        let parsed = syntax::read(&Alone(text), path, Alone::NAME, &cfg, &mut Sources::new(), &mut Problems::default());
        // An item that lacks its `}` reaches to the start of the next.
        let trimmed = |item: Range<usize>| Some(item.start..item.start + text.get(item)?.trim_end().len());
        outline.items = parsed.tree.items.iter().filter_map(|at| trimmed(at.range())).collect();
        outline.add_tree(&parsed.tree);
        outline.sort();
        outline.add_fragment_uses(text);
        if parsed.has_errors {
            outline.sort();
            let guesses: Vec<_> = outline.items.iter().map(|item| outline.guess(text, item.clone())).collect();
            for guess in guesses {
                outline.names.extend(guess.names);
                outline.guessed_code.extend(guess.code);
            }
        }
        outline.sort();
        outline
    }

    fn sort(&mut self) {
        self.names.sort_by_key(|name| (name.range.start, name.role));
        self.names.dedup_by_key(|name| name.range.start);
        self.bindings.sort_by_key(|range| range.start);
        self.code.sort_by_key(|range| range.start);
    }

    fn add_fragment_uses(&mut self, text: &str) {
        for (index, token) in self.tokens.iter().enumerate() {
            let is_regex = token.kind == Kind::RawString && !self.is_code(token.range.start);
            if is_regex && !matches!(self.directive_before(text, index), Some("message" | "name" | "include")) {
                let (start, regex) = (token.range.start, &text[token.range.clone()]);
                for (braces, _) in fragment_references(regex).into_iter().filter(|(_, in_class)| !in_class) {
                    let range = start + braces.start + 1..start + braces.end - 1;
                    let key = Key { space: Space::Fragment, name: text[range.clone()].to_owned() };
                    self.names.push(Occurrence { range, key, role: Role::Use });
                }
            }
        }
    }

    pub(super) fn is_code(&self, offset: usize) -> bool {
        around(&self.code, offset, Range::clone).is_some()
    }

    pub(super) fn is_guessed_code(&self, offset: usize) -> bool {
        around(&self.guessed_code, offset, Range::clone).is_some()
    }

    /// The name at a cursor, which may stand just after it.
    pub(super) fn name_at(&self, offset: usize) -> Option<&Occurrence> {
        let at = |offset| around(&self.names, offset, |name| name.range.clone());
        at(offset).or_else(|| at(offset.checked_sub(1)?))
    }

    pub(super) fn names_in(&self, range: Range<usize>) -> &[Occurrence] {
        within(&self.names, range, |name| name.range.start)
    }

    pub(super) fn tokens_in(&self, range: Range<usize>) -> &[Token] {
        within(&self.tokens, range, |token| token.range.start)
    }

    /// The item at a cursor, which may stand just after it.
    pub(super) fn item_at(&self, offset: usize) -> Option<Range<usize>> {
        let at = |offset| around(&self.items, offset, Range::clone);
        at(offset).or_else(|| at(offset.checked_sub(1)?)).cloned()
    }

    /// The number of tokens that start before `offset`.
    pub(super) fn count_before(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.range.start < offset)
    }

    /// If a directive such as `%left` starts at the token `index`, this gives its name and its place.
    pub(super) fn directive<'t>(&self, text: &'t str, index: usize) -> Option<(&'t str, Range<usize>)> {
        let [sign, word, ..] = self.tokens.get(index..)? else { return None };
        let is_directive = sign.kind == Kind::Sign('%') && word.kind == Kind::Word && !self.is_code(sign.range.start);
        is_directive.then(|| (&text[word.range.clone()], sign.range.start..word.range.end))
    }

    /// The directive whose list of names and strings reaches up to the token `index`.
    pub(super) fn directive_before<'t>(&self, text: &'t str, index: usize) -> Option<&'t str> {
        let is_listed = |token: &Token| matches!(token.kind, Kind::Word | Kind::String | Kind::RawString);
        let sign = self.tokens[..index].iter().rposition(|token| !is_listed(token))?;
        self.directive(text, sign).filter(|_| sign + 1 < index).map(|(name, _)| name)
    }

    /// The item that defines `name`, or its own line in a `%mode` block.
    pub(super) fn extent(&self, name: &Occurrence) -> Range<usize> {
        let Some(item) = self.item_at(name.range.start) else { return name.range.clone() };
        let is_in_block =
            name.role != Role::Mode && self.names_in(item.clone()).first().is_some_and(|it| it.role == Role::Mode);
        if !is_in_block {
            return item.start..item.end.max(name.range.end);
        }
        let is_sign = |token: &&Token, sign| token.kind == Kind::Sign(sign) && !self.is_code(token.range.start);
        let first = self.tokens_in(item.start..name.range.start).iter().rfind(|token| is_sign(token, '%'));
        let last = self.tokens_in(name.range.end..item.end).iter().find(|token| is_sign(token, ';'));
        first.map_or(name.range.start, |it| it.range.start)..last.map_or(name.range.end, |it| it.range.end)
    }
}

/// Finds the one of `sorted` whose range holds `offset`.
pub(super) fn around<T>(sorted: &[T], offset: usize, range: impl Fn(&T) -> Range<usize>) -> Option<&T> {
    sorted[..sorted.partition_point(|it| range(it).start <= offset)].last().filter(|it| offset < range(it).end)
}

/// Gives those of `sorted` that start in `range`.
pub(super) fn within<T>(sorted: &[T], range: Range<usize>, start: impl Fn(&T) -> usize) -> &[T] {
    let rest = &sorted[sorted.partition_point(|it| start(it) < range.start)..];
    &rest[..rest.partition_point(|it| start(it) < range.end)]
}

/// The place and the value of the string in each `%include`. This is much quicker than an outline.
pub(super) fn includes(text: &str) -> Vec<(Range<usize>, String)> {
    let may_include = text.match_indices("include").any(|(at, _)| text[..at].trim_end().ends_with('%'));
    let mut tokens = if may_include { scanner::scan(text) } else { Vec::new() };
    tokens.retain(|token| token.kind != Kind::Comment);
    let include = |tokens: &[Token]| match tokens {
        [sign, word, name] if sign.kind == Kind::Sign('%') && &text[word.range.clone()] == "include" => {
            Some((name.range.clone(), syn::parse_str::<syn::LitStr>(&text[name.range.clone()]).ok()?.value()))
        }
        _ => None,
    };
    tokens.windows(3).filter_map(include).collect()
}

/// One file, in which every `%include` names an empty file.
struct Alone<'a>(&'a str);

impl Alone<'_> {
    const NAME: &'static str = "outline.lr";
}

impl Files for Alone<'_> {
    fn read(&self, path: &Path, _: usize) -> io::Result<Vec<u8>> {
        Ok(if path == Path::new(Self::NAME) { self.0.into() } else { Vec::new() })
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
