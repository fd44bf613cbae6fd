//! What a term may be, as a set of kinds.

use crate::syntax::{CONS, DOT, NIL, RATIONAL, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const INTEGER: Kinds = Kinds(1);
    pub const FLOAT: Kinds = Kinds(2);
    pub const ATOM: Kinds = Kinds(4);
    pub const STRING: Kinds = Kinds(8);
    pub const LIST: Kinds = Kinds(16);
    /// A compound term that is not a list.
    pub const COMPOUND: Kinds = Kinds(32);
    /// Any of these, or an unbound variable.
    pub const ANY: Kinds = Kinds(127);
    pub const NUMBER: Kinds = Kinds::INTEGER.or(Kinds::FLOAT);

    pub fn of(term: &Term) -> Kinds {
        match (term, term.parts()) {
            (Term::Var(_), _) | (_, Some((DOT | RATIONAL, _))) => Kinds::ANY,
            (Term::Int(_) | Term::Big(_), _) => Kinds::INTEGER,
            (Term::Float(_), _) => Kinds::FLOAT,
            (Term::Str(_), _) => Kinds::STRING,
            (_, Some((NIL, []) | (CONS, [_, _]))) => Kinds::LIST,
            (Term::Atom(_), _) => Kinds::ATOM,
            (Term::Compound(_), _) => Kinds::COMPOUND,
        }
    }

    /// The kinds of a type of `library_types.pl`.
    pub fn named(name: &str) -> Kinds {
        match name {
            "list" => Kinds::LIST,
            "integer" => Kinds::INTEGER,
            "number" => Kinds::NUMBER,
            "atom" => Kinds::ATOM,
            "string" => Kinds::STRING,
            "text" => Kinds::NUMBER.or(Kinds::ATOM).or(Kinds::STRING),
            "goal" => Kinds::ATOM.or(Kinds::COMPOUND),
            "bound" => Kinds::INTEGER.or(Kinds::ATOM),
            _ => Kinds::ANY,
        }
    }

    /// The kinds that a type test such as `integer/1` accepts.
    pub fn passing(test: &str) -> Option<Kinds> {
        Some(match test {
            "integer" | "number" | "atom" | "string" => Kinds::named(test),
            "float" => Kinds::FLOAT,
            "is_list" => Kinds::LIST,
            "atomic" => Kinds::named("text").or(Kinds::LIST),
            "compound" => Kinds::COMPOUND.or(Kinds::LIST),
            "nonvar" | "ground" => Kinds::ANY,
            _ => return None,
        })
    }

    pub const fn or(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }

    pub fn and(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }

    pub fn excludes(self, other: Kinds) -> bool {
        self.and(other) == Kinds::NONE
    }

    pub fn is_within(self, other: Kinds) -> bool {
        self.and(other) == self
    }

    /// Such as "an atom or a list".
    pub fn in_words(self) -> String {
        let words = [
            (Kinds::NUMBER, "a number"),
            (Kinds::named("goal"), "an atom or a compound term"),
            (Kinds::INTEGER, "an integer"),
            (Kinds::FLOAT, "a float"),
            (Kinds::ATOM, "an atom"),
            (Kinds::STRING, "a string"),
            (Kinds::LIST, "a list"),
            (Kinds::COMPOUND, "a compound term"),
        ];
        let (mut left, mut said) = (self, Vec::new());
        for (kinds, word) in words {
            if kinds.is_within(left) {
                left = Kinds(left.0 & !kinds.0);
                said.push(word);
            }
        }
        said.join(" or ")
    }
}
