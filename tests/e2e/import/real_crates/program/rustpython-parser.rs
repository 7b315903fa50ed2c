mod outcome;

use self::outcome::describe;
use crate::{Mode, Tok, imported, lexer, python};

pub fn parse(text: &str, is_imported: bool) -> String {
    let tokens = [Ok((Tok::StartModule, Default::default()))].into_iter().chain(lexer::lex(text, Mode::Module));
    let tokens = tokens.map(|item| item.map(|(token, range)| (range.start(), token, range.end())));
    match is_imported {
        true => describe(imported::parse_top(tokens).map_err(outcome::flatten_located)),
        false => describe(python::TopParser::new().parse(tokens)),
    }
}
