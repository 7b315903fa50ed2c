#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| lr1_fuzz::format(text));
