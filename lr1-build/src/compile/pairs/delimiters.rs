//! Says which terminals could make a pair. The rules alone cannot: `"let" Name ";"` has the shape of `"(" Expr ")"`.

use crate::base::collections::IdVec;
use crate::front::expand::Expanded;
use crate::grammar::TerminalId;
use crate::grammar::lexicon::ModeChange;

const OPENING_BRACKETS: &str = "([{«⟨“‹〈「";
const CLOSING_BRACKETS: &str = ")]}»⟩”›〉」";

/// What one terminal can be in a pair.
#[derive(Clone, Copy, Default)]
pub(super) struct Delimiter {
    opens_bracket: bool,
    closes_bracket: bool,
    opens_angle: bool,
    closes_angle: bool,
    pushes_mode: bool,
    pops_mode: bool,
    /// It can close itself, as `|` and a quote can.
    is_symmetric: bool,
    /// It is a keyword.
    pub(super) is_word: bool,
}

impl Delimiter {
    pub(super) fn can_close(self) -> bool {
        self.closes_bracket || self.closes_angle || self.pops_mode || self.is_symmetric || self.is_word
    }

    fn of_literal(text: &str) -> Self {
        let (opens, closes) =
            (text.contains(|c| OPENING_BRACKETS.contains(c)), text.contains(|c| CLOSING_BRACKETS.contains(c)));
        let is_sign = text.chars().all(|c| c.is_ascii_punctuation() && !",;:.=<>".contains(c));
        Self {
            opens_bracket: opens && !closes,
            closes_bracket: closes && !opens,
            opens_angle: text.starts_with('<') && !opens,
            closes_angle: text.ends_with('>') && !closes && !matches!(text, "->" | "=>"),
            is_symmetric: is_sign && !opens && !closes,
            is_word: !opens && !closes && text.contains(char::is_alphabetic),
            ..Self::default()
        }
    }

    /// For a token of the user's lexer, or one with no pattern, there is only the name to go by.
    fn of_name(name: &str) -> Self {
        let name = name.replace('_', "").to_lowercase();
        let is_bracket = |sides: [&str; 3]| {
            let shapes = ["par", "brac", "curly", "square", "angle"];
            let has_shape = |rest: &str| shapes.iter().any(|shape| rest.starts_with(shape));
            sides.iter().any(|side| {
                name.strip_prefix(side).is_some_and(has_shape) || name.ends_with(sides[2]) && has_shape(&name)
            })
        };
        let (opens_bracket, closes_bracket) = (is_bracket(["l", "left", "open"]), is_bracket(["r", "right", "close"]));
        let is_named = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
        let is_word = is_named(&["end", "dedent", "indent", "begin"])
            || ["if", "fi", "do", "od", "done", "case", "esac", "for", "while", "repeat", "until", "loop", "function"]
                .iter()
                .any(|word| [*word, &format!("kw{word}"), &format!("{word}kw")].contains(&name.as_str()));
        Self { opens_bracket, closes_bracket, is_word: is_word && !is_named(&["line"]), ..Self::default() }
    }
}

pub(super) struct Delimiters(pub(super) IdVec<TerminalId, Delimiter>);

impl Delimiters {
    pub(super) fn new(Expanded { grammar, lexicon, .. }: &Expanded) -> Self {
        let mut all: IdVec<TerminalId, _> = vec![Delimiter::default(); grammar.terminals.len()].into();
        // The lexer keeps its layout tokens balanced, and nobody can type one.
        let layout = lexicon.as_ref().and_then(|lexicon| lexicon.layout.as_ref());
        for id in grammar.input_terminals().filter(|&id| !layout.is_some_and(|layout| layout.makes(grammar, id))) {
            let terminal = &grammar.terminals[id];
            all[id] =
                terminal.literal.as_deref().map_or_else(|| Delimiter::of_name(&terminal.name), Delimiter::of_literal);
        }
        for lexeme in lexicon.iter().flat_map(|lexicon| lexicon.lexemes.iter()) {
            let Some(id) = lexeme.terminal else { continue };
            all[id].pushes_mode |= matches!(lexeme.mode_change, Some(ModeChange::Push(_)));
            all[id].pops_mode |= lexeme.mode_change == Some(ModeChange::Pop);
            // What a regex matches, such as a name, is no keyword.
            all[id].is_word &= !lexeme.pattern.is_regex;
        }
        Self(all)
    }

    /// Whether the two are brackets, quotes or the like. Keywords are not meant.
    pub(super) fn are_signs_of_pair(&self, opener: TerminalId, closer: TerminalId) -> bool {
        let (first, last) = (self.0[opener], self.0[closer]);
        first.opens_bracket && last.closes_bracket
            || first.opens_angle && last.closes_angle
            || first.pushes_mode && last.pops_mode
            || first.is_symmetric && opener == closer
    }
}
