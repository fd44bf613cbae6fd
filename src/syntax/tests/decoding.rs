//! Files as people save them.

use crate::syntax::encoding::decode;

const TEXT: &str = "drink(café, '€').\n";

#[test]
fn unicode_is_read_with_a_mark_or_without() {
    for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
        let utf_16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for bytes in [utf_16(u16::to_le_bytes), utf_16(u16::to_be_bytes), text.clone().into_bytes()] {
            let decoded = decode(&bytes).unwrap();
            assert_eq!((&*decoded.text, decoded.guessed_at_line), (TEXT, None));
        }
    }
}

#[test]
fn a_guess_at_the_code_page_is_reported_unless_it_is_declared() {
    let guessed = decode(b"% \xc3\xa9\ndrink(caf\xe9, '\x80').\n\x1a").unwrap();
    assert_eq!((guessed.text, guessed.guessed_at_line), (format!("% é\n{TEXT}"), Some(2)));
    let declared = decode(b":- encoding(iso_latin_1).\na('\xc3\xa9').").unwrap();
    assert!(declared.text.ends_with("a('Ã©').") && declared.guessed_at_line.is_none());
}

#[test]
fn what_is_not_text_is_refused() {
    assert!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0").unwrap_err().contains("binary"));
    assert!(decode(b"\xff\xfea\0.").unwrap_err().contains("cut short"));
    assert!(decode(br"{\rtf1 a.}").unwrap_err().contains("plain text"));
}
