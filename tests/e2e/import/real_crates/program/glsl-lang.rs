mod outcome;

use self::outcome::describe;
use crate::lexer::LangLexer;
use crate::parse::{DefaultLexer, ParseContext};
use crate::{imported, parser};

type Tokens<'a> = <DefaultLexer<'a> as LangLexer<'a>>::Iter;

/// The actions tell the lexer which names are types, so this also compares when the actions run.
pub fn parse(text: &str, is_imported: bool) -> String {
    let context = ParseContext::default();
    let tokens = DefaultLexer::new(text, &Default::default()).run(context.clone());
    match is_imported {
        true => describe(imported::parse_translation_unit::<Tokens<'_>>(tokens, &context)),
        false => describe(parser::TranslationUnitParser::new().parse::<Tokens<'_>, _, _>(&context, tokens)),
    }
}
