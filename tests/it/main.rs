//! Tests of the built program and of the public library, in one crate so that they link once.

mod conformance;
mod io;
mod plunit;
mod pruning;
mod sandbox;
mod strategies;
mod traces;
