//! What holds of every text and every term.

use super::*;
use crate::syntax::characters::is_invisible;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::sync::Arc;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2003);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn fragment() -> impl Strategy<Value = String> {
    let fragments = r#"a X _ 1 0' 0x 1.0e f( ( ) [ ] { } , | . ' " ` \ \x \u - \+ = :- --> => : / // ; ! % /* */ é “ dynamic mod"#;
    let fragments: Vec<String> =
        fragments.split(' ').chain([" ", "\n", "\r", ". "]).map(String::from).collect();
    prop_oneof![9 => select(fragments), 1 => any::<char>().prop_map(String::from)]
}

/// `text` with a few stretches cut out, or replaced by pieces of Prolog.
pub fn mutations(text: &'static str) -> impl Strategy<Value = String> {
    let edit = (any::<Index>(), 0..6usize, prop::option::of(fragment()));
    prop::collection::vec(edit, 1..6).prop_map(move |edits| {
        let mut text = text.to_owned();
        for (place, length, replacement) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            let end = text.floor_char_boundary(start + length);
            text.replace_range(start..end, &replacement.unwrap_or_default());
        }
        text
    })
}

fn name() -> impl Strategy<Value = String> {
    let names = r"a b - + * ^ ** = mod is :- , ; -> *-> : | \+ \ dynamic $ . [] {} ! A é → post ++ Op";
    let awkward = select(names.split(' ').map(String::from).collect::<Vec<_>>());
    prop_oneof![8 => awkward, 1 => prop::collection::vec(fragment(), 0..4).prop_map(|parts| parts.concat())]
}

fn any_term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        6 => name().prop_map(Term::atom),
        1 => name().prop_map(|text| Term::Str(text.into())),
        2 => select(vec!["X", "Y", "_1", "_#1", "S#0", "S0"]).prop_map(Term::var),
        2 => (-2..20i64).prop_map(Term::Int),
        1 => any::<i64>().prop_map(Term::Int),
        1 => any::<i64>().prop_map(|high| Term::Big(Arc::new(num_bigint::BigInt::from(high | 1) << 70))),
        1 => any::<f64>().prop_map(Term::Float),
    ];
    leaf.prop_recursive(5, 30, 3, |inner| {
        prop_oneof![
            5 => (name(), prop::collection::vec(inner.clone(), 1..3)).prop_map(|(name, args)| Term::app(name, args)),
            1 => prop::collection::vec(inner, 1..4).prop_map(Term::list),
        ]
    })
}

fn with_own_operators() -> Syntax {
    let mut syntax = Syntax::swi();
    for (priority, kind, name) in
        [(300, "yf", "post"), (650, "xf", "++"), (700, "xfx", "Op"), (200, "xfy", "→")]
    {
        syntax.add_operator(priority, kind, name).unwrap();
    }
    syntax
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_written_term_reads_back(subject in any_term(), ignore_ops: bool, spaced: bool) {
        let syntax = with_own_operators();
        let written = write(&subject, &syntax, WriteOptions { quoted: true, ignore_ops, spaced, ..WriteOptions::default() });
        for text in [written, display(&subject, &syntax, None)] {
            prop_assert!(!text.contains(is_invisible), "{text:?}");
            let read = read_term(&text, &syntax).map(|term| name_variables(&term));
            prop_assert_eq!(read.ok(), Some(name_variables(&subject)), "{}", text);
        }
    }

    #[test]
    fn a_portrayed_clause_reads_back(head in any_term(), body in any_term()) {
        let (clause, syntax) = (Term::app(":-", [head, body]), with_own_operators());
        let text = portray_clause(&clause, &syntax);
        prop_assert_eq!(read_term(&text, &syntax).ok().map(|term| name_variables(&term)), Some(name_variables(&clause)), "{}", text);
    }

    #[test]
    fn a_goal_that_fits_is_not_shortened(subject in any_term(), width in 0..60usize) {
        let whole = display(&subject, &Syntax::swi(), None);
        let shown = display(&subject, &Syntax::swi(), Some(width));
        prop_assert!(shown == whole || whole.len() > width, "{shown}");
    }

    #[test]
    fn any_text_is_read_to_its_end(fragments in prop::collection::vec(fragment(), 0..30)) {
        let mut sources = Sources::default();
        let whole = sources.add("any.pl", &fragments.concat());
        let mut reader = Reader::for_source(sources.text(whole), whole.file, 8);
        let mut position = 0;
        while let Some(read) = reader.read(&with_own_operators()) {
            prop_assert!(reader.position() > position);
            position = reader.position();
            if let Err(error) = read {
                prop_assert!(Diagnostic::from(error).render(&sources, false).contains("any.pl:"));
            }
        }
        prop_assert_eq!(reader.position(), whole.end as usize);
    }

    #[test]
    fn a_unifier_makes_its_terms_equal(subject in any_term(), value in any_term()) {
        let value = name_variables(&value);
        let instance = subject.rewrite(|term| matches!(term, Term::Var(_)).then(|| value.clone()));
        prop_assert!(subsumes(&subject, &instance));
        let bindings = unify(&subject, &instance).expect("they share no variables");
        prop_assert_eq!(bindings.apply(&subject), bindings.apply(&instance));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_parts_of_a_goal_lie_inside_those_above_them(term in any_term(), width in prop::option::of(10..60usize)) {
        let (text, parts) = display_parts(&term, &Syntax::swi(), width);
        prop_assert_eq!(&text, &display(&term, &Syntax::swi(), width));
        for (numbers, place) in &parts {
            prop_assert!(text.get(place.clone()).is_some());
            let above = parts.iter().find(|(outer, _)| outer[..] == numbers[..numbers.len() - 1]);
            prop_assert!(above.is_none_or(|(_, outer)| outer.start <= place.start && place.end <= outer.end));
            prop_assert!(numbers.len() == 1 || above.is_some());
        }
    }
}
