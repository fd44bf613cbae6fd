//! Examples and seeded properties of loading.

mod files;
mod properties;
mod text;

use super::*;

/// Each clause as it would be displayed, after the name of its module if that is not `user`.
fn listing(program: &Program) -> Vec<String> {
    let show = |clause: &Clause| {
        let text = writeq(&Term::app(":-", [clause.head.clone(), clause.body.clone()]), &program.syntax);
        let text = text.trim_end_matches(":-true");
        match program.predicates[clause.predicate].module {
            USER => text.to_owned(),
            module => format!("{}: {text}", program.modules[module].name),
        }
    };
    program.clauses.iter().map(show).collect()
}

/// The module whose `name/arity` a call in `module` reaches.
fn reached<'a>(program: &'a Program, module: &str, name: &str, arity: usize) -> Option<&'a str> {
    let predicate = program.resolve(program.module_named(module)?, &Indicator::new(name, arity))?;
    Some(&program.modules[program.predicates[predicate].module].name)
}
