//! The shape of trees, their spans, and what the program prints.

use std::process::Command;
use std::{fs, thread};

use example_lua::tree::{Attribute, Expr, Id, Nodes, Statement};
use example_lua::{Malformed, parse};
use lr1_rt::ErrorKind;

/// The expression with parentheses round each operation.
fn grouped(expression: &str) -> String {
    fn write<'a>(code: &str, nodes: &Nodes<'a>, id: Id<Expr<'a>>) -> String {
        let whole = nodes.span(id);
        match nodes[id] {
            Expr::Binary(left, _, right) => {
                let operator = &code[nodes.span(left).end..nodes.span(right).start];
                format!("({}{operator}{})", write(code, nodes, left), write(code, nodes, right))
            }
            Expr::Unary(_, operand) => {
                format!("({}{})", &code[whole.start..nodes.span(operand).start], write(code, nodes, operand))
            }
            _ => code[whole.range()].into(),
        }
    }
    let code = format!("return {expression}");
    let chunk = parse(code.as_bytes()).unwrap();
    let Statement::Return(values) = &chunk.nodes[chunk.block.statements[0]] else { panic!() };
    write(&code, &chunk.nodes, values[0])
}

#[test]
fn operators_bind_as_the_manual_says() {
    assert_eq!(
        grouped("a or b and c < d | e ~ f & g << h .. i + j * -k ^ l"),
        "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * (-(k ^ l))))))))))))"
    );
    assert_eq!(grouped("a - b + c // d % e"), "((a - b) + ((c // d) % e))");
    assert_eq!(grouped("a .. b .. c ^ d ^ e"), "(a .. (b .. (c ^ (d ^ e))))");
    assert_eq!(grouped("not a == #b * 2 ^ ~c.d(e)"), "((not a) == ((#b) * (2 ^ (~c.d(e)))))");
}

#[test]
fn spans_cover_statements_and_nothing_around_them() {
    let code = " local a <close> -- one\n f(a)\n(b) ; if a then  end return ; ";
    let chunk = parse(code.as_bytes()).unwrap();
    let texts: Vec<_> = chunk.block.statements.iter().map(|&id| &code[chunk.nodes.span(id).range()]).collect();
    assert_eq!(texts, ["local a <close>", "f(a)\n(b)", "if a then  end", "return ;"]);
    assert_eq!(&code[chunk.block.span.range()], code.trim());

    let Statement::Local { locals, .. } = &chunk.nodes[chunk.block.statements[0]] else { panic!() };
    assert_eq!((locals[0].name.span.range(), locals[0].attribute), (7..8, Some(Attribute::Close)));
}

#[test]
fn faults_inside_a_token_are_named() {
    for (code, fault, text) in [
        ("x = 3rd + 1", Malformed::Number, "3rd"),
        (r"x = 'a\q' .. y", Malformed::UnknownEscape, r"'a\q'"),
        ("local x <fixed> = 1", Malformed::Attribute, "fixed"),
    ] {
        let error = parse(code.as_bytes()).unwrap_err();
        assert_eq!((error.user(), &code[error.span().range()]), (Some(&fault), text));
    }
}

#[test]
fn deep_trees_need_no_call_stack() {
    let work = || {
        let chains = ["x = 1".to_owned() + &"+1".repeat(100_000), "f".to_owned() + &"().x()".repeat(30_000)];
        for code in chains.into_iter().chain(["do ".repeat(4000) + &"end ".repeat(4000)]) {
            assert!(format!("{:?}", parse(code.as_bytes()).unwrap()).len() > code.len());
        }
        assert_eq!(parse(&[b'('; 20_000]).unwrap_err().kind(), ErrorKind::TooDeep);
    };
    thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_program_says_where_a_file_is_wrong() {
    let run = |name: &str, file: &[u8]| {
        let folder = env!("CARGO_TARGET_TMPDIR");
        fs::write(format!("{folder}/{name}"), file).unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_example-lua")).current_dir(folder).arg(name).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    assert_eq!(run("good.lua", b"print 'caf\xE9' x = 1"), (Some(0), "good.lua: 2 statements, 5 expressions\n".into()));

    let (status, message) = run("bad.lua", b"#!/usr/bin/lua\nfor i 1, 2 do end\n");
    assert_eq!(status, Some(1));
    assert!(message.contains("bad.lua:2:7") && message.contains("found number"), "{message}");
}
