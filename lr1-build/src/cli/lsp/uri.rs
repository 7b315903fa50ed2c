//! Turns `file:` URIs into paths, and back.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

/// What is escaped in one part of a path.
const IN_NAME: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const IN_PATH: &AsciiSet = &IN_NAME.remove(b'/').remove(b':');

/// Gives `None` for a document that has no file, such as `untitled:Untitled-1`.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let path = percent_decode_str(path).decode_utf8().ok()?;
    match (cfg!(windows), is_local) {
        (true, true) => Some(path.trim_start_matches('/').into()),
        (true, false) => Some(format!("//{host}{path}").into()),
        (false, _) => is_local.then(|| path.as_ref().into()),
    }
}

/// A path for a document that has no file. It lies in a folder that does not exist, so no `%include` finds a file.
pub(super) fn stand_in(uri: &str) -> PathBuf {
    Path::new(&percent_encode(uri.as_bytes(), IN_NAME).to_string()).join("untitled.lr")
}

pub(super) fn from_path(path: &Path) -> Uri {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        // A canonical path is `\\?\C:\folder` or `\\?\UNC\host\folder`.
        path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
        path = path.strip_prefix("//").map_or(format!("/{path}"), str::to_owned);
    }
    format!("file://{}", percent_encode(path.as_bytes(), IN_PATH)).into()
}
