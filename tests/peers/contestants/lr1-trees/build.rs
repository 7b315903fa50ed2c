fn main() {
    for name in ["json", "lua", "lua_with_modes", "typed_json", "typed_lua"] {
        lr1_build::Config::new().output(format!("{name}.rs")).compile(format!("../../../grammars/{name}.lr")).unwrap();
    }
}
