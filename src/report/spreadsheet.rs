//! CSV that a spreadsheet cannot misread.

use std::io::Write;

/// A CSV writer that quotes all text, since some spreadsheets split an unquoted cell at a semicolon.
pub fn table<W: Write>(output: W) -> csv::Writer<W> {
    csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(output)
}

/// Puts `'` before text that a spreadsheet would otherwise run as a formula.
pub fn text_cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
