//! Tests of the built program and of the public library, in one crate so that they link once.

mod bad_input;
mod behaviour;
mod causes;
mod classroom;
mod compare;
mod conformance;
mod desk;
mod diagnosis;
mod dialogue;
mod docs;
mod exactness;
mod fixes;
mod inside;
mod io;
mod layers;
mod loading;
mod marking;
mod oracles;
mod pictures;
mod plunit;
mod processes;
mod pruning;
mod released;
mod remember;
mod sandbox;
mod strategies;
mod survival;
#[cfg(unix)]
mod terminal;
mod toplevel;
mod traces;
mod unfolding;
mod unread;
mod verdicts;
mod waiting;
