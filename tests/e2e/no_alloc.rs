//! Parsers with no allocator.

use lr1_tests::{Folder, Output, root, skipped};

#[test]
fn the_firmware_example_links_and_runs() {
    if !cfg!(target_os = "linux") {
        return skipped("the firmware example links against Linux's C library");
    }
    let manifest = root().join("examples/firmware/Cargo.toml");
    let mut command = Folder::with(&[]).command(env!("CARGO"));
    command.current_dir(root()).args(["run", "--manifest-path"]).arg(manifest);
    let lines = ["set led 200\n", "add led (1 + (2 + 3))\nget led\n", "get\n", "set fan ((((((((((((1\n", "get fan\n"];
    let input = lines.concat() + "get " + &"x".repeat(100) + "\nset fan 70000\n";
    let answers = [
        "ok",
        "ok",
        "206",
        "error: expected a register, found end of input",
        "error: the input nests too deeply: expected at most 12 open symbols",
        "0",
        "error: unexpected character \"x\"; expected a register",
        "error: number too large to fit in target type",
    ];
    assert_eq!(Output::of(&mut command, input.as_bytes()).exits(0).stdout.lines().collect::<Vec<_>>(), answers);
}

#[test]
fn what_needs_an_allocator_says_so_and_a_full_buffer_is_an_error() {
    let grammar = "%push_parser 8;\n%skip \" \";\n%token ID = r\"\\w+\";\npub S { ID+, \"(\" error \")\" }\n";
    let main = r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
    fn main() {
        parser::parse_s("( a ( )").unwrap();
        let mut parser = parser::SParser::new();
        parser.feed("words of séven bytes in one long chunk").unwrap();
        parser.finish().unwrap();
        println!("{}", parser.feed("a lengthier").unwrap_err());
    }"#;
    let package = Folder::package("fixed", &[("grammar.lr", grammar), ("src/main.rs", main)]);
    package.edit("Cargo.toml", "lr1-rt = {", "lr1-rt = { default-features = false,");
    package.cargo(&["run"]).exits(101).says("%max_depth 64;");
    package.edit("grammar.lr", "%skip", "%max_depth 4;\n%skip");
    assert_eq!(
        package.cargo(&["run"]).exits(0).stdout,
        "the text does not fit the parser's buffer of 8 bytes at offset 2\n"
    );
}

/// A counting allocator needs `unsafe`, which the workspace forbids, so it is in a package of its own.
#[test]
fn a_push_parser_that_is_used_again_allocates_nothing() {
    let grammar = std::fs::read_to_string(root().join("examples/calc/grammar.lr")).unwrap();
    let main = r#"mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    #[global_allocator]
    static COUNTING: Counting = Counting;
    struct Counting;
    unsafe impl GlobalAlloc for Counting {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 { CALLS.fetch_add(1, Relaxed); unsafe { System.alloc(layout) } }
        unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) { unsafe { System.dealloc(pointer, layout) } }
    }
    fn main() {
        let mut parser = parser::ExprParser::new();
        let calls = [(); 3].map(|()| {
            let before = CALLS.load(Relaxed);
            for chunk in ["(1 + 2", "0) * ", "2"] {
                parser.feed(chunk).unwrap();
                parser.status();
            }
            assert_eq!(parser.finish().unwrap(), 42);
            CALLS.load(Relaxed) - before
        });
        assert!(calls[0] > 0 && calls[1..] == [0, 0], "{calls:?}");
    }"#;
    Folder::package("reused", &[("grammar.lr", &grammar), ("src/main.rs", main)]).cargo(&["run"]).exits(0);
}

#[test]
fn a_short_input_allocates_nothing_and_a_deep_one_keeps_its_values() {
    let grammar = r#"%token NUM -> u64 = text:r"[0-9]+" =>? text.parse();
        pub Sum -> u64 { a:NUM "+" b:NUM "*" c:Sum => (a + b * c) % 1009, NUM, "(" Sum ")" }"#;
    let main = r#"
        use std::alloc::{GlobalAlloc, Layout, System};
        use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
        mod parser;
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        struct Counting;
        unsafe impl GlobalAlloc for Counting {
            unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
                COUNT.fetch_add(1, Relaxed);
                unsafe { System.alloc(layout) }
            }
            unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
                unsafe { System.dealloc(block, layout) }
            }
        }
        #[global_allocator]
        static ALLOCATOR: Counting = Counting;
        fn main() {
            let before = COUNT.load(Relaxed);
            assert_eq!((parser::parse_sum("1+2*(3+4*(5+6*((7))))").unwrap(), COUNT.load(Relaxed)), (383, before));
            let (mut text, mut sum) = ("1".to_owned(), 1);
            for n in 0..100 {
                (text, sum) = (format!("{n}+{}*{text}", n + 2), (n + (n + 2) * sum) % 1009);
                assert_eq!(parser::parse_sum(&text).unwrap(), sum);
            }
        }"#;
    let package = Folder::package("counted", &[("build.rs", "fn main() {}"), ("g.lr", grammar), ("src/main.rs", main)]);
    crate::lr1(&package, &["generate", "g.lr", "-o", "src/parser.rs"], "").exits(0);
    package.cargo(&["run"]).exits(0);
}
