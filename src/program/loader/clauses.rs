//! Adds clauses to their predicates. Every head is definable and every goal is callable.

use super::grammar::{self, Located, argument};
use super::reserved::{check_arity, unsupported_feature};
use super::{Accepted, Loader, Scope};
use crate::program::{
    Clause, ClauseId, ClauseKind, DEEPEST_NESTING, Form, Goal, Indicator, Predicate, PredicateId,
};
use crate::syntax::{Diagnostic, Layout, Span, Term, display};
use std::sync::Arc;

impl Loader<'_> {
    pub fn clause(&mut self, clause: Located, span: Span, scope: &Scope) -> Accepted {
        let (body_module, whole) = self.unqualified(clause, scope.module)?;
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
                ((whole.0, layout.clone()), (self.truth.term.clone(), layout), ClauseKind::Plain)
            }
        };
        if let (ClauseKind::SingleSided { guard }, Some((",", [_, _]))) = (&mut kind, head.0.parts()) {
            *guard = Some(self.body(&argument(&head, 1), body_module)?);
            head = argument(&head, 0);
        }
        let (module, (head, head_layout)) = self.unqualified(head, body_module)?;
        let head = head.without_empty_brackets().clone();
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
        if module != body_module && body != self.truth.term {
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
        siblings.push(ClauseId::at(self.program.clauses.len()));
        let number = siblings.len();
        let goal = self.truth.clone();
        let mut clause = Clause { predicate, number, kind, head, body, goal, span, head_layout, body_layout };
        if let ClauseKind::SingleSided { .. } = clause.kind {
            clause.goal = Arc::new(Goal::located(&clause.as_plain().1, &Layout::leaf(span)));
        } else if clause.body != self.truth.term {
            clause.goal = Arc::new(Goal::located(&clause.body, &clause.body_layout));
        }
        self.program.clauses.push(clause);
        Ok(())
    }

    /// Takes the `Module:` off a term, and gives the module that it is then in.
    pub fn unqualified(&mut self, mut located: Located, mut module: usize) -> Accepted<(usize, Located)> {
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
    pub fn body(&mut self, (body, layout): &Located, module: usize) -> Accepted<Term> {
        let whole = Goal::located(body, layout);
        for goal in whole.all() {
            match (&goal.form, goal.term.parts()) {
                (Form::Malformed, _) => {
                    let message = format!("`{}` is not a goal", self.shown(&goal.term));
                    return Err(Diagnostic::error(goal.span, message));
                }
                (Form::TooDeep, _) => {
                    let message = format!(
                        "control constructs nested more than {DEEPEST_NESTING} deep are not supported"
                    );
                    return Err(Diagnostic::error(goal.span, message)
                        .with_help("give the inner ones a predicate of their own"));
                }
                (Form::Call, Some((name, args))) => {
                    check_arity(name, args.len(), goal.span)?;
                    if !self.is_built_in
                        && !self.program.is_late(goal.span)
                        && unsupported_feature(name).is_some()
                    {
                        self.doubtful_calls.push((module, Indicator::new(name, args.len()), goal.span));
                    }
                }
                _ => {}
            }
        }
        Ok(whole.normal_term())
    }

    /// The index of a predicate, which is made if it is new.
    pub fn predicate(&mut self, module: usize, indicator: Indicator, span: Span) -> Accepted<PredicateId> {
        if let Some(known) = self.program.defined_in(module, &indicator) {
            return Ok(known);
        }
        self.check_definable(&indicator, span)?;
        let index = PredicateId::at(self.program.predicates.len());
        self.program.modules[module].defined.insert(indicator.clone(), index);
        self.program.predicates.push(Predicate {
            module,
            indicator,
            clauses: Vec::new(),
            dynamic: false,
            table: None,
            meta: None,
            multifile: false,
            first_mention: span,
            owner: None,
        });
        Ok(index)
    }

    /// As in SWI-Prolog, a file that defines a predicate replaces what another file defined.
    fn claim(&mut self, predicate: PredicateId, span: Span, scope: &Scope) {
        let program = &mut self.program;
        let is_late = program.is_late(span);
        let predicate = &mut program.predicates[predicate];
        if is_late {
            predicate.dynamic = true;
        } else if predicate.owner.replace(scope.owner) != Some(scope.owner)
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

    fn check_same_neck(&self, predicate: PredicateId, kind: &ClauseKind, span: Span) -> Accepted {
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

    /// Drops the clauses that no predicate lists any more, and numbers the rest anew.
    pub fn drop_unlisted_clauses(&mut self) {
        let (clauses, predicates) = (&mut self.program.clauses, &mut self.program.predicates);
        let mut is_listed = vec![false; clauses.len()];
        predicates
            .iter_mut()
            .flat_map(|predicate| predicate.clauses.drain(..))
            .for_each(|index| is_listed[index.index()] = true);
        let mut is_listed = is_listed.into_iter();
        clauses.retain(|_| is_listed.next() == Some(true));
        for (index, clause) in clauses.iter_mut().enumerate() {
            let siblings = &mut predicates[clause.predicate].clauses;
            siblings.push(ClauseId::at(index));
            clause.number = siblings.len();
        }
    }

    /// A term, short enough for a message.
    pub fn shown(&self, term: &Term) -> String {
        display(term, &self.program.syntax, Some(60))
    }
}
