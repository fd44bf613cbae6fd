//! An answer as the values of a query's variables.

use crate::runtime::engine::Snapshot;
use crate::syntax::{Name, Syntax, Term, WriteOptions, numbered_name, write};
use std::collections::{HashMap, HashSet};

pub struct QueryBindings {
    /// Each named variable of the query. One that stayed unbound is its own value.
    pub values: Vec<(Name, Term)>,
    pub constraints: Vec<Term>,
    cyclic: bool,
    is_abridged: bool,
}

impl QueryBindings {
    /// `answer` is an instance of `query`.
    pub fn of(query: &Term, answer: &Snapshot) -> QueryBindings {
        let (mut values, mut pending) = (Vec::<(Name, &Term)>::new(), vec![(query, &answer.goal)]);
        let mut seen = HashSet::new();
        while let Some((pattern, value)) = pending.pop() {
            match pattern {
                Term::Var(name) if !name.starts_with('_') && seen.insert(name) => {
                    values.push((name.clone(), value))
                }
                _ => pending.extend(pattern.args().iter().zip(value.args()).rev()),
            }
        }
        let mut names: HashMap<Name, Name> = HashMap::new();
        for (name, value) in values.iter().rev() {
            if let Term::Var(variable) = value {
                names.entry(variable.clone()).or_insert_with(|| name.clone());
            }
        }
        let named = names.len();
        let mut rename = |term: &Term| {
            term.map_variables(|variable| {
                let number = (names.len() - named) as u64;
                let fresh = || format!("_{}", numbered_name(number)).into();
                Term::Var(names.entry(variable.clone()).or_insert_with(fresh).clone())
            })
        };
        let values = values.into_iter().map(|(name, value)| (name, rename(value))).collect();
        let constraints = answer.constraints.iter().map(rename).collect();
        QueryBindings { values, constraints, cyclic: answer.cyclic, is_abridged: answer.is_abridged }
    }

    /// `X = 1, Y = [a,b]`, or `true`.
    pub fn text(&self, syntax: &Syntax) -> String {
        let bound = self.values.iter().filter(|(name, value)| *value != Term::Var(name.clone()));
        let values = bound.map(|(name, value)| format!("{name} = {}", operand(value, syntax, 699)));
        let parts: Vec<String> =
            values.chain(self.constraints.iter().map(|goal| operand(goal, syntax, 999))).collect();
        let long = parts.iter().map(String::len).sum::<usize>() > 72;
        let text = if parts.is_empty() { "true".into() } else { parts.join(if long { ",\n" } else { ", " }) };
        let note = match (self.cyclic, self.is_abridged) {
            (true, _) => "% This answer is cyclic: `...` stands for a term around it.",
            (_, true) => {
                "% This answer shares its parts, and is too large to write out: `...` stands for the rest."
            }
            _ => return text,
        };
        format!("{note}\n{text}")
    }
}

fn operand(term: &Term, syntax: &Syntax, priority: u16) -> String {
    write(term, syntax, WriteOptions { quoted: true, number_vars: true, priority, ..WriteOptions::default() })
}
