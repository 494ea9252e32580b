//! A path as a shell would read it.

use std::path::PathBuf;

/// One word, with its quotes and backslashes, a leading `~`, and `$NAME` or `${NAME}`.
pub fn path(word: &str, variable: impl Fn(&str) -> Option<String>) -> Result<PathBuf, String> {
    let value = |name: &str| variable(name).ok_or_else(|| format!("${name} is not set"));
    let (mut path, mut rest) = match word.strip_prefix('~') {
        Some(rest) if rest.is_empty() || rest.starts_with('/') => (value("HOME")?, rest),
        Some(_) => {
            return Err(
                "only `~/` can be expanded; put quotes around a name that starts with ~".into()
            );
        }
        None => (String::new(), word),
    };
    let (mut quote, is_in_name) = (None, |c: char| c.is_ascii_alphanumeric() || c == '_');
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match (quote, c, rest.chars().next()) {
            (None, '\'' | '"', _) => quote = Some(c),
            (Some(open), ..) if open == c => quote = None,
            (Some('\''), ..) => path.push(c),
            // On Windows a backslash parts the folders.
            (None, '\\', Some(next)) | (Some(_), '\\', Some(next @ ('"' | '$' | '\\')))
                if cfg!(unix) =>
            {
                path.push(next);
                rest = &rest[next.len_utf8()..];
            }
            (_, '$', Some('{')) => {
                let name;
                (name, rest) = rest[1..].split_once('}').ok_or("a `${` is never closed")?;
                path += &value(name)?;
            }
            (_, '$', Some(next)) if is_in_name(next) => {
                let name;
                (name, rest) = rest.split_at(rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()));
                path += &value(name)?;
            }
            (None, ..) if c.is_whitespace() => {
                return Err("put quotes around a name with spaces".into());
            }
            _ => path.push(c),
        }
    }
    quote.map_or(Ok(path.into()), |open| Err(format!("a {open} is never closed")))
}
