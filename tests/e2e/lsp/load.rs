//! Slow grammars, deep ones, and long sessions.

use std::fs;

use lr1_tests::skipped;
use serde_json::json;

use super::client::Client;

#[test]
fn a_slow_check_blocks_nothing_and_an_edit_cancels_it() {
    // A state must say which of 24 letters it has seen, so this would take far longer than the client waits.
    let rule = |own| {
        let others: String =
            (0..24).filter(|&other| other != own).map(|other| format!("\"a{other}\" R{own}, ")).collect();
        format!("R{own} {{ {others}\"a{own}\" \"!\" }}\n")
    };
    let starts: String = (0..24).map(|number| format!("R{number}, ")).collect();
    let slow = format!("pub S {{ {starts} }}\n{}", (0..24).map(rule).collect::<String>());
    let mut client = Client::start(&[], &["--max-states", "5000000"]).initialized();
    client.set("g.lr", &slow);
    client.set("other.lr", "pub S { Missing }");
    assert_eq!(client.diagnostics("other.lr").len(), 1);
    assert!(client.ask_at("hover", "g.lr", "^R0", json!({})).unwrap().to_string().contains("FIRST"));
    // A grammar has one check at a time, so these diagnostics show that the slow one has stopped.
    client.set("g.lr", "pub S { \"a\" }");
    assert!(client.diagnostics("g.lr").is_empty());
}

#[test]
fn deep_nesting_overflows_no_stack() {
    for depth in [250, 20_000] {
        let mut client =
            Client::with(&format!("pub S -> u8 {{ \"a\" => {}1{} }}", "(".repeat(depth), ")".repeat(depth)));
        assert_eq!(client.diagnostics("g.lr").len(), usize::from(depth > 256));
        client.ask("semanticTokens/full", "g.lr", json!({})).unwrap();
    }
}

#[test]
#[ignore = "slow, so only CI runs it"]
fn memory_stays_flat() {
    let mut client = Client::new(&[]);
    let status = format!("/proc/{}/status", client.server.id());
    if fs::metadata(&status).is_err() {
        return skipped("there is no /proc");
    }
    // If these texts were kept, 100 of them would take 10 MB.
    let padding = " ".repeat(100_000);
    let mut kibibytes_after = |edits| {
        for number in 0..edits {
            client.set("g.lr", &format!("pub S {{ \"{number}\" }} // {padding}"));
            client.diagnostics("g.lr");
            client.ask("documentSymbol", "g.lr", json!({})).unwrap();
        }
        let status = fs::read_to_string(&status).unwrap();
        status.split_once("VmRSS:").unwrap().1.split_whitespace().next().unwrap().parse::<usize>().unwrap()
    };
    let (early, late) = (kibibytes_after(30), kibibytes_after(100));
    assert!(late < early + 6_000, "{early} KiB, and then {late} KiB");
}
