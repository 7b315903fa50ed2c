#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(text) = str::from_utf8(input)
        && let Err(error) = example_json::parse_json(text)
    {
        assert!(text.get(error.span().range()).is_some() && error.render("input", text).to_string().contains('^'));
    }
    let errors = example_lua::errors(input);
    assert_eq!(example_lua::parse(input).is_ok(), errors.is_empty());
    for repaired in errors.iter().take(3) {
        assert!(repaired.error.span().end <= input.len() && !repaired.render("input", input).to_string().is_empty());
    }
});
