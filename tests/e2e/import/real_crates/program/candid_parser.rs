mod outcome;

use self::outcome::{describe, flatten};
use crate::token::{Tokenizer, TriviaMap};
use crate::{grammar, imported};

/// The lexer files each doc comment under the start of the next token, and the actions look it up by `@L`.
pub fn program(text: &str, is_imported: bool) -> String {
    let comments = TriviaMap::default();
    let tokens = Tokenizer::new_with_trivia(text, comments.clone());
    match is_imported {
        true => describe(imported::parse_idl_prog(tokens, Some(&comments)).map_err(flatten)),
        false => describe(grammar::IDLProgParser::new().parse(Some(&comments), tokens)),
    }
}

pub fn values(text: &str, is_imported: bool) -> String {
    match is_imported {
        true => describe(imported::parse_args(Tokenizer::new(text), None).map_err(flatten)),
        false => describe(grammar::ArgsParser::new().parse(None, Tokenizer::new(text))),
    }
}
