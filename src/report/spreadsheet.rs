//! CSV in which text stays text.

use std::io::Write;

/// Quoted, a semicolon cannot start a cell in a spreadsheet that splits there.
pub fn table<W: Write>(output: W) -> csv::Writer<W> {
    csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(output)
}

/// A spreadsheet runs a cell that starts as a formula does, and shows one after `'` as text.
pub fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
