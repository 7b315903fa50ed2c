mod outcome;

use self::outcome::describe;
use crate::lexer::Lexer;
use crate::{imported, parser};

pub fn parse(text: &str, is_imported: bool) -> String {
    match is_imported {
        true => describe(imported::parse_translation_unit(Lexer::new(text))),
        false => describe(parser::TranslationUnitParser::new().parse(Lexer::new(text))),
    }
}
