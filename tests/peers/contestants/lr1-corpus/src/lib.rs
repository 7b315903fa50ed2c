//! lr1's recognisers for token streams. Each function gives `None` if the corpus was missing at build time.

/// Parses sentences that are already terminals, and gives how many it accepts.
pub type CountAccepted = Box<dyn Fn() -> usize>;

macro_rules! recognisers {
    ($($name:ident = $entry:ident),*) => {$(
        #[cfg(corpus)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }

        /// Looks the names up now, so that only parsing is timed.
        #[cfg(corpus)]
        pub fn $name(sentences: &[Vec<&str>]) -> Option<CountAccepted> {
            let terminal = |name: &&str| $name::Terminal::from_name(name).expect("sentences come from this grammar");
            let sentences: Vec<Vec<_>> = sentences.iter().map(|names| names.iter().map(terminal).collect()).collect();
            Some(Box::new(move || sentences.iter().filter(|tokens| $name::$entry(tokens.iter().copied()).is_ok()).count()))
        }

        #[cfg(not(corpus))]
        pub fn $name(_: &[Vec<&str>]) -> Option<CountAccepted> {
            None
        }
    )*};
}
recognisers!(c11 = parse_translation_unit_file, postgres = parse_parse_toplevel);
