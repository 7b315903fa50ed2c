//! The life cycle, and messages that are wrong.

use serde_json::{Value, json};

use super::client::Client;

fn code(result: Result<Value, Value>) -> Value {
    result.unwrap_err()["code"].clone()
}

#[test]
fn requests_are_served_only_between_initialize_and_shutdown() {
    let mut client = Client::start(&[], &["--stdio"]);
    assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
    assert_eq!(code(client.request("initialize", json!(1))), -32602);
    client.set("untitled:early", "dropped");
    let mut client = client.initialized();
    assert_eq!(code(client.ask("foldingRange", "untitled:early", json!({}))), -32602);
    assert_eq!(code(client.request("initialize", json!({"capabilities": {}}))), -32600);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(client.ask("foldingRange", "g.lr", json!({}))), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
}

#[test]
fn an_end_without_shutdown_has_the_status_1() {
    for mut client in [Client::new(&[]), Client::start(&[], &[])] {
        client.notify("exit", Value::Null);
        assert_eq!(client.status(), Some(1));
    }
    let mut client = Client::new(&[]);
    client.write("Content-Length: 99999999999999\r\n\r\n{");
    client.server.stdin = None;
    assert_eq!(client.status(), Some(1));
}

#[test]
fn malformed_messages_are_answered_and_the_server_lives_on() {
    let mut client = Client::new(&[]);
    let expect = |client: &mut Client, id: Value, code: i32| {
        let response = client.response();
        assert_eq!((response.get("id"), &response["error"]["code"]), (Some(&id), &json!(code)));
    };
    for (body, id, code) in [
        ("{\"jsonrpc\": ", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&"[".repeat(100_000), Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": 7}"#, json!(7), -32600),
        (r#"{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (r#"{"id": 7, "method": "shutdown"}"#, json!(7), -32600),
        (r#"{"jsonrpc": "2.0", "id": "a", "method": "$/unknown"}"#, json!("a"), -32601),
        (r#"{"jsonrpc": "2.0", "id": 8, "method": "textDocument/hover", "params": {}}"#, json!(8), -32602),
    ] {
        client.send(body);
        expect(&mut client, id, code);
    }
    for frame in [
        &b"Content-Length: 3\r\n\r\n\"\xff\""[..],
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 2\r\nContent-Type: application/vscode-jsonrpc; charset=latin1\r\n\r\n{}",
    ] {
        client.write(frame);
        expect(&mut client, Value::Null, -32700);
    }
    client.notify("unknown", json!({}));
    client.send(r#"{"jsonrpc": "2.0", "id": 9, "result": null}"#);
    client.notify("textDocument/didOpen", json!({"textDocument": 1}));
    assert_eq!(client.receive()["method"], "window/logMessage");
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
}

#[test]
fn a_cancelled_request_gets_one_response() {
    // Reading this takes much longer than the next message takes to come.
    let rules: String = (0..5_000).map(|number| format!("R{number} {{ \"a\" R{} }}\n", number + 1)).collect();
    let mut client = Client::new(&[("g.lr", &rules)]);
    let params = json!({"textDocument": {"uri": client.uri("g.lr")}});
    client.send(json!({"jsonrpc": "2.0", "id": "slow", "method": "textDocument/foldingRange", "params": params}));
    for id in ["slow", "slow", "unknown"] {
        client.notify("$/cancelRequest", json!({"id": id}));
    }
    let response = client.response();
    assert_eq!((&response["id"], &response["error"]["code"]), (&json!("slow"), &json!(-32800)));
    assert_eq!(client.ask("foldingRange", "g.lr", json!({})), Ok(json!([])));
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
}

#[test]
fn the_answers_fit_what_the_client_can_do() {
    let mut client = Client::start(&[("g.lr", "pub S { \"a\" }")], &[]);
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let result = client.request("initialize", json!({"capabilities": capabilities})).unwrap();
    assert_eq!(result["capabilities"]["renameProvider"], true);
    client.notify("initialized", json!({}));
    assert_eq!(client.receive()["method"], "client/registerCapability");
    assert_eq!(client.ask("documentSymbol", "g.lr", json!({})).unwrap()[0]["location"]["uri"], client.uri("g.lr"));
    assert_eq!(client.ask_at("hover", "g.lr", "^S", json!({})).unwrap()["contents"]["kind"], "plaintext");
}
