mod outcome;

use self::outcome::{describe, with_recovered, without_expected};
use crate::lexer::Lexer;
use crate::{imported, solidity};

pub fn parse(text: &str, is_imported: bool) -> String {
    let (mut comments, mut lexer_errors, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let tokens = Lexer::new(text, 0, &mut comments, &mut lexer_errors);
    let outcome = match is_imported {
        true => describe(imported::parse_source_unit(tokens, text, 0, &mut errors)),
        false => describe(solidity::SourceUnitParser::new().parse(text, 0, &mut errors, tokens)),
    };
    let errors = errors.into_iter().map(|recovery| (without_expected(recovery.error), recovery.dropped_tokens));
    with_recovered(outcome, errors.collect())
}
