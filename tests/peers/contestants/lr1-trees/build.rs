fn main() {
    for name in ["json", "lua", "lua_with_modes"] {
        lr1_build::Config::new().output(format!("{name}.rs")).compile(format!("../../../grammars/{name}.lr")).unwrap();
    }
}
