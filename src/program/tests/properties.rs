//! Whatever a file holds, loading gives a sound program or errors that say where.

use super::*;
use crate::syntax::tests::{mutations, seeded};
use proptest::prelude::*;

const EVERYTHING: &str = include_str!("everything.pl");

fn check(loaded: Result<Program, LoadError>) {
    let program = match loaded {
        Ok(program) => program,
        Err(error) => {
            let message = error.to_string();
            return assert!(message.contains("any.pl") && !message.contains('\x1b'), "{message}");
        }
    };
    for (index, clause) in program.clauses.iter().enumerate() {
        let predicate = &program.predicates[clause.predicate];
        assert_eq!(predicate.clauses[clause.number - 1].index(), index);
        assert_eq!(
            program.resolve(predicate.module, &Indicator::of(&clause.head).unwrap()),
            Some(clause.predicate)
        );
        assert!(program.sources.text(clause.span).contains(program.sources.text(clause.body_layout.span())));
    }
    for warning in &program.warnings {
        assert!(warning.render(&program.sources, false).contains("any.pl"));
    }
}

#[test]
fn the_undamaged_program_loads() {
    assert_eq!(Program::from_text("any.pl", EVERYTHING, None).unwrap().clauses.len(), 5);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn damaged_text(text in mutations(EVERYTHING)) {
        check(Program::from_text("any.pl", &text, None));
    }

    #[test]
    fn arbitrary_bytes(
        mark in prop::sample::select(vec![&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b":- encoding(octet).\n"]),
        bytes in prop::collection::vec(any::<u8>(), 0..60),
    ) {
        let folder = tempfile::TempDir::new().unwrap();
        let path = folder.path().join("any.pl");
        std::fs::write(&path, [mark, &bytes].concat()).unwrap();
        check(Program::load_with(&[path], &LoadOptions::native()));
    }
}
