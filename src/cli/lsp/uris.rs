//! From a document's URI to its path, and back.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A document that is no file, such as `untitled:1`, gets a name that hides no file.
pub fn path_of(uri: &Uri) -> PathBuf {
    file_path(uri.as_str(), cfg!(windows)).unwrap_or_else(|| uri.as_str().replace('/', "_")).into()
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    file_uri(std::path::absolute(path).ok()?.to_str()?, cfg!(windows)).parse().ok()
}

fn file_path(uri: &str, is_windows: bool) -> Option<String> {
    let rest = percent_decode_str(uri.strip_prefix("file:")?).decode_utf8_lossy();
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", &*rest),
    };
    let path = match (host, path.as_bytes()) {
        ("" | "localhost", [b'/', drive, b':', ..]) if is_windows => {
            format!("{}{}", drive.to_ascii_uppercase() as char, &path[2..])
        }
        ("" | "localhost", _) => path.to_owned(),
        _ => format!("//{host}{path}"),
    };
    Some(if is_windows { path.replace('/', "\\") } else { path })
}

fn file_uri(path: &str, is_windows: bool) -> String {
    let path = match is_windows {
        true => path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/"),
        false => path.to_owned(),
    };
    let slashes = ["///", "//", ""][path.bytes().take(2).take_while(|&byte| byte == b'/').count()];
    format!("file:{slashes}{}", utf8_percent_encode(&path, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_and_its_uri_lead_to_each_other() {
        for (path, uri, is_windows) in [
            ("/a b/é#.pl", "file:///a%20b/%C3%A9%23.pl", false),
            (r"C:\a b\c.pl", "file:///C:/a%20b/c.pl", true),
            (r"\\host\share\c.pl", "file://host/share/c.pl", true),
        ] {
            assert_eq!((&*file_path(uri, is_windows).unwrap(), &*file_uri(path, is_windows)), (path, uri));
        }
        assert_eq!(file_path("file:///c%3A/a.pl", true).unwrap(), r"C:\a.pl");
        assert_eq!(file_uri(r"\\?\C:\a.pl", true), "file:///C:/a.pl");
        assert_eq!(file_path("file:/a.pl", false).unwrap(), "/a.pl");
        assert_eq!(file_path("untitled:Untitled-1", false), None);
    }
}
