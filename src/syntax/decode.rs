//! Text as editors save it: the encoding and the line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;

/// The encoding, and the length of its byte-order mark.
fn sniff(bytes: &[u8]) -> (&'static Encoding, usize) {
    // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
    let zeros = |half| bytes.iter().take(4096).skip(half).step_by(2).filter(|&&b| b == 0).count();
    let many = bytes.len().min(4096) / 4;
    Encoding::for_bom(bytes).unwrap_or_else(|| match () {
        () if zeros(1) > many => (UTF_16LE, 0),
        () if zeros(0) > many => (UTF_16BE, 0),
        () if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        // One damaged character in a comment must not turn every λ into two other letters.
        () if bytes.utf8_chunks().any(|chunk| chunk.valid().contains(['λ', '→', '≠'])) => {
            (UTF_8, 0)
        }
        () => (WINDOWS_1252, 0),
    })
}

pub fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let (encoding, mark) = sniff(bytes);
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    // DOS editors end a file with Ctrl-Z, and some tools pad one with zeros.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if text.matches('\0').count() > text.len() / 100 {
        return Err(Fault::new("this is not a text file in UTF-8, UTF-16 or Windows-1252"));
    }
    Ok(text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}

/// Where the Ctrl-Z or the zeros that `decode` ignores begin.
pub fn end_of_text(file: &[u8]) -> usize {
    let (encoding, _) = sniff(file);
    let is_padding = |unit: &&[u8]| match unit {
        [high, low] if encoding == UTF_16BE => *high == 0 && matches!(low, 0 | 0x1a),
        _ => matches!(unit, [0 | 0x1a] | [0 | 0x1a, 0]),
    };
    let units = file.chunks(if encoding == UTF_16LE || encoding == UTF_16BE { 2 } else { 1 });
    file.len() - units.rev().take_while(is_padding).map(<[u8]>::len).sum::<usize>()
}

/// The bytes that add `line` to a file, in its encoding and with its line ends.
/// `None` if the encoding lacks one of the characters.
pub fn append(file: &[u8], line: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = sniff(file);
    let text = encoding.decode_without_bom_handling(&file[mark..]).0;
    let end = ["\r\n", "\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
    let open = !text.is_empty() && !text.ends_with(['\n', '\r']);
    let added = format!("{}{line}{end}", if open { end } else { "" });
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Some(added.encode_utf16().flat_map(bytes).collect());
    }
    let (bytes, _, lossy) = encoding.encode(&added);
    (!lossy).then(|| bytes.into_owned())
}
