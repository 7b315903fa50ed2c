//! A logos lexer, and a layer over it that turns indentation into tokens.

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;

use logos::{Logos, SpannedIter};

#[derive(Debug, Logos)]
#[logos(error = LexError, skip r"[ \t\r]+", skip(r"#[^\n]*", allow_greedy = true))]
pub(crate) enum Token<'input> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input str),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().or(Err(LexError::NumberTooLarge)))]
    Number(i64),
    #[regex(r#""[^"\n]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Text(&'input str),
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
}

/// Why a text has no tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LexError {
    /// No token matches.
    #[default]
    NoToken,
    /// A number needs more than 64 bits.
    NumberTooLarge,
    /// A line neither lines up with an open section nor extends the last one's indentation.
    Misaligned,
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoToken => "this is no name, number, sign or finished text",
            Self::NumberTooLarge => "this number does not fit in 64 bits",
            Self::Misaligned => "this line is not indented like any section around it",
        })
    }
}

/// The items of logos's `spanned()`, which the parser takes as they are.
type Lexed<'input> = (Result<Token<'input>, LexError>, Range<usize>);

/// Adds `Indent` and `Dedent`, and keeps only the line breaks that end a line with tokens, outside brackets.
pub(crate) struct Layout<'input> {
    input: &'input str,
    tokens: SpannedIter<'input, Token<'input>>,
    ready: VecDeque<Lexed<'input>>,
    /// The indentation of each open section. As text, so that tabs never pass for spaces.
    sections: Vec<&'input str>,
    open_brackets: usize,
    /// Where the line starts, until it has a token.
    fresh_line: Option<usize>,
}

impl<'input> Layout<'input> {
    pub(crate) fn new(input: &'input str) -> Self {
        let tokens = Token::lexer(input).spanned();
        Self { input, tokens, ready: VecDeque::new(), sections: Vec::new(), open_brackets: 0, fresh_line: Some(0) }
    }

    fn take(&mut self, (token, span): Lexed<'input>) {
        match token {
            Ok(Token::Newline) if self.open_brackets > 0 => return,
            Ok(Token::Newline) => return self.end_line(span),
            Ok(Token::Open) => self.open_brackets += 1,
            Ok(Token::Close) => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        if let Some(start) = self.fresh_line.take() {
            self.indent_to(start..span.start);
        }
        self.ready.push_back((token, span));
    }

    fn end_line(&mut self, span: Range<usize>) {
        if self.fresh_line.replace(span.end).is_none() {
            self.ready.push_back((Ok(Token::Newline), span));
        }
    }

    fn indent_to(&mut self, span: Range<usize>) {
        let indentation = &self.input[span.clone()];
        let innermost = self.sections.last().copied().unwrap_or_default();
        if indentation.len() > innermost.len() && indentation.starts_with(innermost) {
            self.sections.push(indentation);
            self.ready.push_back((Ok(Token::Indent), span));
        } else if indentation.is_empty() || self.sections.contains(&indentation) {
            while self.sections.pop_if(|section| *section != indentation).is_some() {
                self.ready.push_back((Ok(Token::Dedent), span.end..span.end));
            }
        } else {
            self.ready.push_back((Err(LexError::Misaligned), span));
        }
    }
}

impl<'input> Iterator for Layout<'input> {
    type Item = Lexed<'input>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.tokens.next() {
                Some(token) => self.take(token),
                None if self.open_brackets > 0 => break,
                None => {
                    let end = self.input.len();
                    self.end_line(end..end);
                    self.indent_to(end..end);
                    break;
                }
            }
        }
        self.ready.pop_front()
    }
}
