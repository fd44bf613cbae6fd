//! Random numbers. The generator is part of the host's state, so a re-run draws the same ones.

use super::answers::{Answers, count};
use super::arguments::{check_length, natural};
use super::numerals::from_big;
use super::text::digest;
use super::{Host, HostError, HostResult};
use crate::syntax::Term;
use num_bigint::BigInt;
use std::hash::{BuildHasher, RandomState};

/// The SplitMix64 generator of Steele, Lea and Flood.
#[derive(Clone, PartialEq)]
pub struct Random(u64);

impl Random {
    pub fn unpredictable() -> Random {
        Random(RandomState::new().hash_one(()))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A float strictly between 0 and 1.
    pub fn fraction(&mut self) -> f64 {
        ((self.next() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    pub fn below(&mut self, bound: &BigInt) -> HostResult<BigInt> {
        if *bound <= BigInt::ZERO {
            return Err(HostError::domain("not_less_than_one", &from_big(bound.clone())));
        }
        // Draw 64 bits more than the bound needs, so that the remainder has no measurable bias.
        let bytes: Vec<u8> = (0..bound.bits() / 64 + 2).flat_map(|_| self.next().to_le_bytes()).collect();
        Ok(BigInt::from_bytes_le(num_bigint::Sign::Plus, &bytes) % bound)
    }
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    let random = &mut host.state.random;
    Ok(Some(match (name, args) {
        ("set_random", [option]) => {
            random.0 = match option.parts() {
                Some(("seed", [seed])) if seed.as_atom() == Some("random") => random.next(),
                Some(("seed", [seed])) => digest(seed),
                Some(("state", [state])) => {
                    state.as_int().ok_or_else(|| HostError::expected("state", state))? as u64
                }
                _ => return Err(HostError::domain("random_option", option)),
            };
            Answers::yes()
        }
        ("random_property", [_]) => Answers::bind(0, Term::app("state", [Term::Int(random.0 as i64)])),
        ("$random_keys", [length, _]) => {
            let length = natural(length)?;
            check_length(length)?;
            let keys = (0..length).map(|_| random.next() >> 12);
            Answers::bind(1, Term::list(keys.map(|key| count(key as usize))))
        }
        _ => return Ok(None),
    }))
}
