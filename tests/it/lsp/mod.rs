//! `cutset lsp`, over the protocol.

mod debugging;
mod editor;
mod reading;
mod survival;
