//! Examples and seeded properties of reading and writing. Where an example says what a text means
//! or how a term is written, that is what SWI-Prolog 9.0.4 does.

mod decoding;
mod errors;
mod properties;
mod reading;
mod variables;
mod writing;

pub use properties::{mutations, seeded};

use super::*;

#[track_caller]
fn term(text: &str) -> Term {
    read_term(text, &Syntax::swi()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn canonical(term: &Term) -> String {
    write(term, &Syntax::swi(), WriteOptions { quoted: true, ignore_ops: true, ..WriteOptions::default() })
}
