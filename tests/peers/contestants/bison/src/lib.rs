//! Bison's C parsers. Each function gives `None` if a tool or the corpus was missing at build time.

use std::ffi::{CString, c_char, c_int};
use std::sync::{Mutex, PoisonError};

/// The C lexers keep their place in static variables.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// A parser with a flex or re2c lexer.
#[derive(Clone, Copy)]
pub struct TextParser(unsafe extern "C" fn(*mut u8, usize, *mut u64) -> c_int);

impl TextParser {
    /// Copies `input` now, as the lexers need two zero bytes after it; the closure parses the copy.
    pub fn on(self, input: &str) -> impl FnMut() -> Option<u64> + use<> {
        let mut text = [input.as_bytes(), &[0, 0]].concat();
        move || {
            let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
            let mut result = 0;
            // SAFETY: the lexers stop at the zero bytes, and no other parser is running.
            let status = unsafe { (self.0)(text.as_mut_ptr(), text.len() - 2, &mut result) };
            (status == 0).then_some(result)
        }
    }
}

macro_rules! text_parsers {
    ($($name:ident = $run:ident),*) => {$(
        pub fn $name() -> Option<TextParser> {
            #[cfg(tools)]
            {
                unsafe extern "C" {
                    fn $run(text: *mut u8, length: usize, result: *mut u64) -> c_int;
                }
                Some(TextParser($run))
            }
            #[cfg(not(tools))]
            None
        }
    )*};
}
text_parsers!(
    json_flex = json_flex_run,
    json_re2c = json_re2c_run,
    expr_flex = expr_flex_run,
    expr_re2c = expr_re2c_run,
    patterns_flex = patterns_flex_run,
    patterns_re2c = patterns_re2c_run
);

/// A recogniser that reads token numbers.
#[derive(Clone, Copy)]
pub struct TokenParser {
    run: unsafe extern "C" fn(*const u16) -> c_int,
    number: unsafe extern "C" fn(*const c_char) -> c_int,
}

impl TokenParser {
    /// The number of a token, by its name or its bare character.
    pub fn number(self, name: &str) -> Option<u16> {
        [name.to_owned(), format!("'{name}'")].into_iter().find_map(|spelling| {
            let spelling = CString::new(spelling).ok()?;
            // SAFETY: the function only reads the string and constant tables.
            u16::try_from(unsafe { (self.number)(spelling.as_ptr()) }).ok().filter(|&number| number != 0)
        })
    }

    /// How many of the sentences are accepted. Each ends in 0.
    pub fn count_accepted(self, sentences: &[Vec<u16>]) -> usize {
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the parser reads nothing after a 0, and no other parser is running.
        let accepts = |tokens: &&Vec<u16>| tokens.last() == Some(&0) && unsafe { (self.run)(tokens.as_ptr()) } == 0;
        sentences.iter().filter(accepts).count()
    }
}

macro_rules! token_parsers {
    ($($name:ident = $run:ident $number:ident),*) => {$(
        pub fn $name() -> Option<TokenParser> {
            #[cfg(corpus)]
            {
                unsafe extern "C" {
                    fn $run(tokens: *const u16) -> c_int;
                    fn $number(name: *const c_char) -> c_int;
                }
                Some(TokenParser { run: $run, number: $number })
            }
            #[cfg(not(corpus))]
            None
        }
    )*};
}
token_parsers!(c11 = c11_run c11_number, postgres = postgres_run postgres_number);
