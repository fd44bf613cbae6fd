//! Collects plunit tests. A test is not a clause of the program, and each unit has its own module.

use super::directives::one_or_many;
use super::{LoadResult, Loader, Scope};
use crate::program::{Test, TestUnit, USER};
use crate::syntax::{Syntax, Term};

/// A unit whose `end_tests` is still to come.
pub struct OpenUnit {
    pub unit: usize,
    /// A unit is a module, and keeps its operators and flags to itself.
    pub outer_syntax: Syntax,
}

fn option_list(options: Option<&Term>) -> Vec<Term> {
    options.into_iter().flat_map(one_or_many).cloned().collect()
}

impl Loader<'_> {
    pub fn begin_tests(&mut self, name: &Term, options: Option<&Term>, scope: &mut Scope) -> LoadResult {
        let Term::Atom(name) = name else {
            return Err(scope.error("the name of a test unit must be an atom"));
        };
        // Units of one name, in different files, keep their helpers apart.
        let mut module_name = format!("plunit_{name}");
        while self.module_indices.contains_key(&module_name) {
            module_name = format!("{module_name}#{}", self.program.units.len());
        }
        let module = self.module(&module_name);
        self.program.modules[module].parent = Some(scope.module);
        self.program.modules[module].imports.push(scope.module);
        scope.module = module;
        let outer_syntax = self.program.syntax.clone();
        scope.units.push(OpenUnit { unit: self.program.units.len(), outer_syntax });
        self.reset_quotes();
        let (name, options) = (name.clone(), option_list(options));
        self.program.units.push(TestUnit { name, module, options, tests: Vec::new(), span: scope.span });
        Ok(())
    }

    pub fn end_tests(&mut self, name: &Term, scope: &mut Scope) -> LoadResult {
        let Some(OpenUnit { unit, outer_syntax }) = scope.units.pop() else {
            return Err(scope.error("this `end_tests` has no `begin_tests` before it"));
        };
        self.program.syntax = outer_syntax;
        let unit = &self.program.units[unit];
        scope.module = self.program.modules[unit.module].parent.unwrap_or(USER);
        if name.as_atom() != Some(&unit.name) {
            let message =
                format!("the unit that is open here is `{}`, not `{}`", unit.name, self.brief(name));
            return Err(scope.error(message));
        }
        Ok(())
    }

    /// Adds the clause to the open unit if it is a test, and says whether it was.
    pub fn collect_test(&mut self, module: usize, head: &Term, body: &Term, scope: &Scope) -> bool {
        let unit = scope.units.last().map(|open| &mut self.program.units[open.unit]);
        match (unit, head.parts()) {
            (Some(unit), Some(("test", [name, options @ ..])))
                if unit.module == module && options.len() <= 1 =>
            {
                let options = option_list(options.first());
                unit.tests.push(Test { name: name.clone(), options, body: body.clone(), span: scope.span });
                true
            }
            _ => false,
        }
    }
}
