//! lr1's parsers of lossless trees. Their grammars are those of the tests.

#[path = "../../../../e2e/repair/damage.rs"]
pub mod damage;

use damage::close_long_bracket;

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
pub mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}
pub mod lua_with_modes {
    include!(concat!(env!("OUT_DIR"), "/lua_with_modes.rs"));
}
pub mod typed_json {
    include!(concat!(env!("OUT_DIR"), "/typed_json.rs"));
}
pub mod typed_lua {
    include!(concat!(env!("OUT_DIR"), "/typed_lua.rs"));
}
