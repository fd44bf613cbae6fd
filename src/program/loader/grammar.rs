//! Translates a grammar rule into a clause. The clause is steadfast: the rest of the input is
//! unified only after any cut. Each goal keeps the span of what it was made from.

use super::LoadResult;
use crate::program::goal::is_connective;
use crate::syntax::{CONS, Diagnostic, Layout, NIL, Span, Term};

/// A term with its layout.
pub type Located = (Term, Layout);

pub fn argument((term, layout): &Located, index: usize) -> Located {
    (term.args()[index].clone(), layout.arg(index).clone())
}

enum Task {
    /// Translate a body that takes the input from the first variable to the second.
    Body(Located, Term, Term),
    Goal(Located),
    /// Join this many of the last results with a control construct.
    Join(&'static str, usize, Span),
}

#[derive(Default)]
struct Translation {
    variables: usize,
    tasks: Vec<Task>,
}

/// The head and body of the clause for `head --> body`.
pub fn translate(head: Located, body: Located) -> LoadResult<(Located, Located)> {
    let mut translation = Translation::default();
    let (input, rest) = (translation.fresh(), translation.fresh());
    if !matches!(head.0.parts(), Some((",", [_, _]))) {
        return Ok((nonterminal(&head, &input, &rest)?, translation.run(body, input, rest)?));
    }
    let middle = translation.fresh();
    let pushback = terminals(&argument(&head, 1), &rest, &middle)?;
    translation.tasks.extend([Task::Join(",", 2, body.1.span()), Task::Goal(pushback)]);
    Ok((nonterminal(&argument(&head, 0), &input, &rest)?, translation.run(body, input, middle)?))
}

impl Translation {
    fn fresh(&mut self) -> Term {
        self.variables += 1;
        Term::var(format!("S#{}", self.variables - 1))
    }

    fn run(&mut self, body: Located, input: Term, rest: Term) -> LoadResult<Located> {
        self.tasks.push(Task::Body(body, input, rest));
        let mut stack: Vec<Located> = Vec::new();
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Body(body, input, rest) => self.body(body, input, rest)?,
                Task::Goal(goal) => stack.push(goal),
                Task::Join(name, count, span) => {
                    let (goals, layouts): (Vec<Term>, Vec<Layout>) =
                        stack.drain(stack.len() - count..).unzip();
                    stack.push((Term::app(name, goals), Layout::node(span, layouts)));
                }
            }
        }
        Ok(stack.pop().expect("the body itself is done last"))
    }

    fn body(&mut self, body: Located, input: Term, rest: Term) -> LoadResult {
        let span = body.1.span();
        let part = |index| argument(&body, index);
        match (&body.0, body.0.parts()) {
            (_, Some((",", [_, _]))) => self.sequence(",", &body, input, rest),
            (_, Some(("->", [_, _]))) => self.sequence("->", &body, input, rest),
            (_, Some(("*->", [_, _]))) => self.sequence("*->", &body, input, rest),
            (_, Some((";" | "|", [_, _]))) => {
                let second = Task::Body(part(1), input.clone(), rest.clone());
                self.tasks.extend([Task::Join(";", 2, span), second, Task::Body(part(0), input, rest)]);
            }
            (term, _) if takes_no_input(term) => {
                let equation = (Term::app("=", [input.clone(), rest]), Layout::leaf(span));
                self.tasks.extend([Task::Join(",", 2, span), Task::Goal(equation)]);
                self.test(body, input);
            }
            (Term::Str(_), _) | (_, Some((CONS, [_, _]) | (NIL, []))) => {
                self.tasks.push(Task::Goal(terminals(&body, &input, &rest)?))
            }
            (_, Some((":", [Term::Atom(_), _]))) => {
                let inner = Task::Body(part(1), input, rest);
                self.tasks.extend([Task::Join(":", 2, span), inner, Task::Goal(part(0))]);
            }
            (Term::Var(_), _) | (_, Some((":", [_, _]))) => {
                self.tasks.push(Task::Goal((Term::app("phrase", [body.0, input, rest]), Layout::leaf(span))));
            }
            _ => self.tasks.push(Task::Goal(nonterminal(&body, &input, &rest)?)),
        }
        Ok(())
    }

    /// Schedules two parts, of which the second goes on where the first stops.
    fn sequence(&mut self, name: &'static str, both: &Located, input: Term, rest: Term) {
        let (first, second) = (argument(both, 0), argument(both, 1));
        self.tasks.push(Task::Join(name, 2, both.1.span()));
        if takes_no_input(&first.0) {
            self.tasks.push(Task::Body(second, input.clone(), rest));
            self.test(first, input);
        } else {
            let middle = self.fresh();
            self.tasks.extend([Task::Body(second, middle.clone(), rest), Task::Body(first, input, middle)]);
        }
    }

    /// Schedules the goal for something that takes no input.
    fn test(&mut self, test: Located, input: Term) {
        match test.0.parts() {
            Some(("\\+", _)) => {
                let inner = Task::Body(argument(&test, 0), input, self.fresh());
                self.tasks.extend([Task::Join("\\+", 1, test.1.span()), inner]);
            }
            Some(("{}", [_])) => self.tasks.push(Task::Goal(argument(&test, 0))),
            Some(("{}", _)) => self.tasks.push(Task::Goal((Term::atom("true"), test.1))),
            _ => self.tasks.push(Task::Goal(test)),
        }
    }
}

fn takes_no_input(body: &Term) -> bool {
    matches!(body.parts(), Some(("!" | "{}", []) | ("{}" | "\\+", [_])))
}

/// `Input = [a,b|Rest]`. A string stands for its codes.
fn terminals((list, layout): &Located, input: &Term, rest: &Term) -> LoadResult<Located> {
    let items: Vec<Term> = match (list, list.items()) {
        (Term::Str(text), _) => text.chars().map(|c| Term::Int(c as i64)).collect(),
        (_, Some(items)) => items.into_iter().cloned().collect(),
        _ if matches!(list.items_and_tail().1, Term::Var(_)) => {
            let append = Term::app("append", [list.clone(), rest.clone(), input.clone()]);
            return Ok((Term::app(":", [Term::atom("lists"), append]), Layout::leaf(layout.span())));
        }
        _ => {
            let message = "the terminals of a grammar rule must be a list or a string";
            return Err(Diagnostic::error(layout.span(), message));
        }
    };
    let list = Term::list_with_tail(items, rest.clone());
    Ok((Term::app("=", [input.clone(), list]), Layout::leaf(layout.span())))
}

fn nonterminal((term, layout): &Located, input: &Term, rest: &Term) -> LoadResult<Located> {
    let (module, inner) = match term.parts() {
        Some((":", [module, inner])) => (Some(module), inner),
        _ => (None, term),
    };
    let inner = inner.without_empty_brackets();
    let is_construct = |name, args: &[Term]| {
        takes_no_input(inner)
            || is_connective(name, args.len())
            || matches!((name, args), (CONS, [_, _]) | (NIL, []))
    };
    let Some((name, args)) = inner.parts().filter(|(name, args)| !is_construct(*name, args)) else {
        let error = Diagnostic::error(layout.span(), "this cannot be a nonterminal of a grammar rule");
        let help = "a nonterminal is a name, with or without arguments; terminals go in a list in the body";
        return Err(error.with_help(help));
    };
    let goal = Term::app(name, [args, &[input.clone(), rest.clone()]].concat());
    Ok((module.map_or(goal.clone(), |module| Term::app(":", [module.clone(), goal])), layout.clone()))
}
