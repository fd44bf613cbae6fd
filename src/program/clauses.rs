//! Adds clauses to their predicates. Every head is definable and every goal is callable.

use super::loader::{Loader, Outcome, Scope};
use super::reserved::{check_arity, unsupported_feature};
use super::{Clause, ClauseKind, Indicator, Predicate, grammar};
use crate::syntax::{Diagnostic, Layout, Sentence, Span, Term, display};

/// A term with its layout.
pub type Located = (Term, Layout);

pub fn argument((term, layout): &Located, index: usize) -> Located {
    (term.args()[index].clone(), layout.arg(index).clone())
}

fn is_control(goal: &Term) -> bool {
    matches!(goal.parts(), Some(("," | ";" | "|" | "->" | "*->", [_, _]) | ("\\+", [_])))
}

/// `body` with `;` for each `|` that joins goals.
pub fn bars_as_semicolons(body: &Term) -> Term {
    let (mut pending, mut done) = (vec![(body, false)], Vec::new());
    while let Some((goal, is_ready)) = pending.pop() {
        match goal.parts() {
            Some((name, args)) if is_ready => {
                let args = done.split_off(done.len() - args.len());
                done.push(Term::app(if name == "|" { ";" } else { name }, args));
            }
            Some((_, args)) if is_control(goal) => {
                pending.push((goal, true));
                pending.extend(args.iter().rev().map(|inner| (inner, false)));
            }
            _ => done.push(goal.clone()),
        }
    }
    done.pop().expect("the body itself is done last")
}

impl Loader<'_> {
    pub fn clause(&mut self, sentence: &Sentence, scope: &Scope) -> Outcome {
        let span = sentence.span;
        let (body_module, whole) =
            self.unqualified((sentence.term.clone(), sentence.layout.clone()), scope.module)?;
        let (mut head, body, mut kind) = match whole.0.parts() {
            Some((":-", [_, _])) => (argument(&whole, 0), argument(&whole, 1), ClauseKind::Plain),
            Some(("-->", [_, _])) => {
                let (head, body) = grammar::translate(argument(&whole, 0), argument(&whole, 1))?;
                (head, body, ClauseKind::Grammar)
            }
            Some(("=>", [_, _])) => {
                (argument(&whole, 0), argument(&whole, 1), ClauseKind::SingleSided { guard: None })
            }
            _ => {
                // Facts come by the hundred thousand, and nobody points into one.
                let layout = Layout::leaf(whole.1.span());
                ((whole.0, layout.clone()), (self.truth.clone(), layout), ClauseKind::Plain)
            }
        };
        if let (ClauseKind::SingleSided { guard }, Some((",", [_, _]))) = (&mut kind, head.0.parts()) {
            *guard = Some(self.body(&argument(&head, 1), body_module)?);
            head = argument(&head, 0);
        }
        let (module, (head, head_layout)) = self.unqualified(head, body_module)?;
        let indicator = Indicator::of(&head).ok_or_else(|| {
            Diagnostic::error(
                head_layout.span(),
                format!("`{}` cannot be the head of a clause", self.shown(&head)),
            )
            .with_help("the name of a predicate starts with a small letter")
        })?;
        let (mut body, mut body_layout) = (self.body(&body, body_module)?, body.1);
        if matches!(kind, ClauseKind::Plain) && self.collect_test(module, &head, &body, span, scope) {
            return Ok(());
        }
        if module != body_module && body != self.truth {
            let name = Term::Atom(self.program.modules[body_module].name.clone());
            if let ClauseKind::SingleSided { guard: Some(guard) } = &mut kind {
                *guard = Term::app(":", [name.clone(), guard.clone()]);
            }
            body = Term::app(":", [name, body]);
            body_layout = Layout::node(body_layout.span(), [Layout::leaf(body_layout.span()), body_layout]);
        }
        let predicate = self.predicate(module, indicator, head_layout.span())?;
        self.claim(predicate, span, scope);
        self.check_same_neck(predicate, &kind, head_layout.span())?;
        let siblings = &mut self.program.predicates[predicate].clauses;
        siblings.push(self.program.clauses.len());
        let number = siblings.len();
        self.program.clauses.push(Clause {
            predicate,
            number,
            kind,
            head,
            body,
            span,
            head_layout,
            body_layout,
        });
        Ok(())
    }

    /// Takes the `Module:` off a term, and gives the module that it is then in.
    pub fn unqualified(&mut self, mut located: Located, mut module: usize) -> Outcome<(usize, Located)> {
        while let Some((":", [name, _])) = located.0.parts() {
            let name = name.as_atom().ok_or_else(|| {
                Diagnostic::error(
                    located.1.arg(0).span(),
                    "only the name of a module can stand before `:` here",
                )
                .with_help("the neck of a rule is written `:-`")
            })?;
            module = self.module(name);
            located = argument(&located, 1);
        }
        Ok((module, located))
    }

    /// Checks each goal of a body, and gives it as the engine should run it.
    pub fn body(&mut self, (body, layout): &Located, module: usize) -> Outcome<Term> {
        let (mut pending, mut next, mut has_bar) = (Vec::new(), Some((body, layout)), false);
        while let Some((goal, layout)) = next {
            match (goal, goal.parts()) {
                (Term::Var(_), _) => {}
                (_, None) => {
                    return Err(Diagnostic::error(
                        layout.span(),
                        format!("`{}` is not a goal", self.shown(goal)),
                    ));
                }
                (_, Some((name, args))) if is_control(goal) => {
                    has_bar |= name == "|";
                    pending.extend(
                        args.iter().enumerate().rev().map(|(index, inner)| (inner, layout.arg(index))),
                    );
                }
                (_, Some((name, args))) => {
                    check_arity(name, args.len(), layout.span())?;
                    if !self.is_built_in && unsupported_feature(name).is_some() {
                        self.doubtful_calls.push((module, Indicator::new(name, args.len()), layout.span()));
                    }
                }
            }
            next = pending.pop();
        }
        Ok(if has_bar { bars_as_semicolons(body) } else { body.clone() })
    }

    /// The index of a predicate, which is made if it is new.
    pub fn predicate(&mut self, module: usize, indicator: Indicator, span: Span) -> Outcome<usize> {
        if let Some(known) = self.program.defined_in(module, &indicator) {
            return Ok(known);
        }
        self.check_definable(&indicator, span)?;
        let index = self.program.predicates.len();
        self.program.modules[module].defined.insert(indicator.clone(), index);
        self.program.predicates.push(Predicate {
            module,
            indicator,
            clauses: Vec::new(),
            dynamic: false,
            table: None,
            meta: None,
            multifile: false,
            owner: None,
        });
        Ok(index)
    }

    /// As in SWI-Prolog, a file that defines a predicate replaces what another file defined.
    fn claim(&mut self, predicate: usize, span: Span, scope: &Scope) {
        let program = &mut self.program;
        let predicate = &mut program.predicates[predicate];
        if predicate.owner.replace(scope.owner) != Some(scope.owner)
            && !predicate.multifile
            && let Some(&first) = predicate.clauses.first()
        {
            let (earlier, indicator) = (program.clauses[first].span, &predicate.indicator);
            let (path, line) = (program.sources.path(earlier), program.sources.line(earlier));
            let warning = Diagnostic::warning(
                span,
                format!("this replaces the definition of {indicator} at {path}:{line}"),
            );
            program
                .warnings
                .push(warning.with_help(format!("to keep both, declare `:- multifile {indicator}.` first")));
            predicate.clauses.clear();
        }
    }

    fn check_same_neck(&self, predicate: usize, kind: &ClauseKind, span: Span) -> Outcome {
        let predicate = &self.program.predicates[predicate];
        let is_single_sided = |kind: &ClauseKind| matches!(kind, ClauseKind::SingleSided { .. });
        match predicate.clauses.first() {
            Some(&first) if is_single_sided(&self.program.clauses[first].kind) != is_single_sided(kind) => {
                Err(Diagnostic::error(
                    span,
                    format!("{} mixes `=>` rules with ordinary clauses", predicate.indicator),
                ))
            }
            _ => Ok(()),
        }
    }

    pub fn drop_replaced_clauses(&mut self) {
        let (clauses, predicates) = (&mut self.program.clauses, &mut self.program.predicates);
        let (mut old, mut new) = (0, 0);
        clauses.retain(|clause| {
            let slot =
                predicates[clause.predicate].clauses.get_mut(clause.number - 1).filter(|slot| **slot == old);
            let is_kept = slot.map(|slot| *slot = new).is_some();
            (old, new) = (old + 1, new + usize::from(is_kept));
            is_kept
        });
    }

    /// A term, short enough for a message.
    pub fn shown(&self, term: &Term) -> String {
        display(term, &self.program.syntax, Some(60))
    }
}
