//! The lints that a module switches off, so that it raises none in a strict crate.
//!
//! Each list is written once, in a macro that puts it on every item that it wraps. An attribute on each item
//! would double the module's length, and one on a `mod` would change what `super` means in the user's code.

/// The macro around the user's code. It switches off only the lints that the text around an action would raise.
pub(super) const USER_CODE: &str = "__lr1_user_code";
/// The macro around the items that the user did not write.
pub(super) const GENERATED: &str = "__lr1_generated";

const IN_USER_CODE: &str = "\
    unknown_lints, dead_code, single_use_lifetimes, type_alias_bounds, unused_lifetimes, unused_qualifications, \
    clippy::borrowed_box, clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes, \
    clippy::extra_unused_type_parameters, clippy::infallible_destructuring_match, clippy::large_types_passed_by_value, \
    clippy::match_single_binding, clippy::match_wildcard_for_single_variants, clippy::missing_const_for_fn, \
    clippy::needless_lifetimes, clippy::needless_pass_by_ref_mut, clippy::needless_pass_by_value, \
    clippy::no_effect_underscore_binding, clippy::ptr_arg, clippy::result_large_err, clippy::result_unit_err, \
    clippy::semicolon_if_nothing_returned, clippy::single_match, clippy::single_match_else, clippy::too_many_arguments, \
    clippy::trivially_copy_pass_by_ref, clippy::type_complexity, clippy::unnecessary_wraps, clippy::unused_unit, \
    clippy::used_underscore_binding, clippy::wildcard_imports, clippy::enum_glob_use, \
    clippy::empty_line_after_outer_attr";

const IN_GENERATED: &str = "\
    unused, irrefutable_let_patterns, nonstandard_style, private_interfaces, private_bounds, unreachable_pub, \
    unused_lifetimes, unused_qualifications, unused_results, single_use_lifetimes, explicit_outlives_requirements, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction";

/// The definitions of both macros, with no line break.
pub(super) fn macros() -> String {
    let define =
        |name, lints| format!("macro_rules! {name} {{ ($($item:item)*) => {{ $(#[allow({lints})] $item)* }} }}");
    format!("{} {}", define(USER_CODE, IN_USER_CODE), define(GENERATED, IN_GENERATED))
}
