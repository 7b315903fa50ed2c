use cfgrammar::yacc::YaccKind;
use lrlex::CTLexerBuilder;
use lrpar::RecoveryKind;

fn main() {
    println!("cargo::rerun-if-changed=src");
    for name in ["json", "expr"] {
        CTLexerBuilder::new()
            .lrpar_config(move |parser| {
                let parser = parser.yacckind(YaccKind::Grmtools).recoverer(RecoveryKind::None);
                parser.grammar_in_src_dir(format!("{name}.y")).unwrap()
            })
            .lexer_in_src_dir(format!("{name}.l"))
            .unwrap()
            .build()
            .unwrap();
    }
}
