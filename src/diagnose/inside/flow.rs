//! One use of a clause as an execution graph.
//!
//! The vertices are the arguments of its head and the goals that ran. A data edge leads from a goal
//! that bound a variable to each later user of it, and from the root if nothing did. Control edges
//! lead from the head's patterns and the tests to the choice of this clause, and from a condition to
//! the goals of its branch.

use super::{ClauseEvent, ClauseStep};
use crate::graph::{Builder, Edge, EdgeKind, ExecutionGraph, Vertex};
use crate::program::{self, Clause, ClauseKind, Form, Program};
use crate::prune::{Pruning, Verdict};
use crate::record::Label;
use crate::record::steps::{Attempt, Goal, ProvedGoal, Success, is_stepped_into};
use crate::syntax::{Layout, Name, Reader, Span, Term, occurrences, unify};
use std::collections::HashMap;
use std::ops::Range;

pub struct Flow {
    pub graph: ExecutionGraph,
    /// The edge that says that the clause applies to the call.
    pub chosen: Edge,
    /// The edge of the false answer.
    pub end: Edge,
    points: Vec<ClauseStep>,
    /// For each edge, an index into `points`. One with none only ties a vertex to the root.
    labels: Vec<Option<usize>>,
}

/// An edge that has its source and its label, and may be led to any number of vertices.
#[derive(Clone, Copy, PartialEq)]
struct Output {
    from: Vertex,
    point: usize,
    kind: EdgeKind,
}

struct FlowBuilder<'a> {
    clause: &'a Clause,
    head_layout: Layout,
    attempt: &'a Attempt,
    success: &'a Success,
    builder: Builder,
    root: Vertex,
    points: Vec<ClauseStep>,
    labels: Vec<Option<usize>>,
    /// For each variable, the goals that have bound or constrained it so far.
    bindings: HashMap<Name, Vec<Output>>,
    /// For each variable, those that stand in its value.
    inner_variables: HashMap<Name, Vec<Name>>,
    /// What led to this clause's being chosen.
    reasons: Vec<Output>,
}

impl Flow {
    /// `attempt` has the false answer as its first success.
    pub fn new(program: &Program, label: &Label, attempt: &Attempt) -> Option<Flow> {
        let (clause, mut builder) = (&program.clauses[attempt.clause], Builder::new());
        let (root, head, body) = (builder.vertex(), &clause.head, &clause.goal);
        let attempt = &as_written(clause, attempt);
        let mut flow = FlowBuilder {
            clause,
            head_layout: head_layout(program, clause),
            attempt,
            success: attempt.successes.first()?,
            builder,
            root,
            points: Vec::new(),
            labels: Vec::new(),
            bindings: HashMap::new(),
            inner_variables: HashMap::new(),
            reasons: Vec::new(),
        };
        let applies = flow.patterns(head, &label.call.goal);
        let mut results = flow.body(body, label.effect().is_some());
        results.extend(flow.results(head, &label.call.goal));
        let choice = flow.vertex(&flow.reasons.clone());
        let choice = flow.output(choice, EdgeKind::Control, applies, clause.head_layout.span());
        let answer = flow.vertex(&results);
        let chosen = flow.connect(choice, answer);
        let (ends, last) =
            (flow.output(answer, EdgeKind::Data, ClauseEvent::Ends, clause.span), flow.builder.vertex());
        let end = flow.connect(ends, last);
        let FlowBuilder { builder, points, labels, .. } = flow;
        Some(Flow { graph: builder.build(root).ok()?, chosen, end, points, labels })
    }

    pub fn point(&self, edge: Edge) -> Option<&ClauseStep> {
        self.labels[edge.index()].map(|point| &self.points[point])
    }

    /// Gives the verdict to `edge`, and to every other edge that carries the same value.
    pub fn judge(&self, pruning: &mut Pruning, edge: Edge, verdict: Verdict) {
        self.deduce(pruning);
        let label = self.labels[edge.index()];
        let copies = self.graph.edges().filter(|&copy| copy != edge && self.labels[copy.index()] == label);
        for edge in [edge].into_iter().chain(copies) {
            pruning.judge(edge, verdict);
        }
    }

    /// Marks the last suspect input of the false answer as wrong, unless the clause changes the database.
    pub fn deduce(&self, pruning: &mut Pruning) {
        let inputs = || self.graph.inputs(self.graph.source(self.end));
        let has_effect = inputs()
            .any(|edge| matches!(self.point(edge), Some(ClauseStep { step: ClauseEvent::Does(_), .. })));
        let open: Vec<Edge> = inputs().filter(|&edge| pruning.is_suspect_edge(edge)).collect();
        if let ([only], false) = (&open[..], has_effect) {
            pruning.judge(*only, Verdict::Wrong);
        }
    }
}

impl FlowBuilder<'_> {
    fn vertex(&mut self, inputs: &[Output]) -> Vertex {
        let vertex = self.builder.vertex();
        self.builder.edge(self.root, vertex, EdgeKind::Control);
        self.labels.push(None);
        for (index, &input) in inputs.iter().enumerate() {
            if !inputs[..index].contains(&input) {
                self.connect(input, vertex);
            }
        }
        vertex
    }

    fn connect(&mut self, output: Output, to: Vertex) -> Edge {
        self.labels.push(Some(output.point));
        self.builder.edge(output.from, to, output.kind)
    }

    fn output(&mut self, from: Vertex, kind: EdgeKind, step: ClauseEvent, span: Span) -> Output {
        self.points.push(ClauseStep { step, span });
        Output { from, point: self.points.len() - 1, kind }
    }

    /// Adds the arguments of the head that take the call's apart or test them.
    fn patterns(&mut self, head: &Term, call: &Term) -> ClauseEvent {
        let mut seen: Vec<Name> = Vec::new();
        for (index, (pattern, value)) in head.args().iter().zip(call.args()).enumerate() {
            if matches!(value, Term::Var(_)) {
                continue;
            }
            if !matches!(pattern, Term::Var(name) if !seen.contains(name)) {
                let (value, pattern) = (anonymised(value), pattern.clone());
                let step = ClauseEvent::Matches { argument: index + 1, value, pattern };
                let vertex = self.vertex(&[]);
                let reason = self.output(vertex, EdgeKind::Control, step, self.head_layout.arg(index).span());
                self.reasons.push(reason);
            }
            seen.extend(pattern.variables());
        }
        let mut given = values(head, call);
        given.retain(|(name, term)| seen.contains(name) && is_visible(name) && !matches!(term, Term::Var(_)));
        ClauseEvent::Applies { call: anonymised(call), given }
    }

    /// Adds the arguments of the head that the call did not give in full.
    fn results(&mut self, head: &Term, call: &Term) -> Vec<Output> {
        let mut results = Vec::new();
        for (index, written) in head.args().iter().enumerate() {
            if call.args().get(index).is_some_and(|given| !given.is_ground()) {
                let inputs = self.inputs(written.variables(), |_| false);
                let vertex = self.vertex(&inputs);
                let step =
                    ClauseEvent::Gives { argument: index + 1, value: self.success.instantiate(written) };
                results.push(self.output(vertex, EdgeKind::Data, step, self.head_layout.arg(index).span()));
            }
        }
        results
    }

    /// Adds the goals that ran. If the clause `has_effect` on the database, any of them may be how, and
    /// their edges are returned.
    fn body(&mut self, body: &program::Goal, has_effect: bool) -> Vec<Output> {
        let (goals, path) = (&self.attempt.goals, &self.success.path);
        let (mut conditions, mut actions, mut next) = (Vec::new(), Vec::new(), 0);
        for conjunct in body.conjuncts() {
            let first = next;
            number_goals(conjunct, &mut next, &mut conditions);
            // The tests so far that chose a branch of this control construct.
            let mut guards = Vec::new();
            for place in first..next.min(goals.len()) {
                let passed = |range: &Range<usize>| path.iter().any(|proved| range.contains(&proved.place));
                if let Some(proved) = path.iter().find(|proved| proved.place == place) {
                    let (vertex, goal) = self.goal(proved, &mut guards);
                    let step = ClauseEvent::Does(goal);
                    let span = goals[place].span;
                    actions.extend(has_effect.then(|| self.output(vertex, EdgeKind::Control, step, span)));
                } else if let Some(condition) = conditions.iter().find(|range| range.start == place)
                    && self.attempt.called[place].is_some()
                    && !passed(condition)
                {
                    let tests = &goals[condition.start..condition.end.min(goals.len())];
                    let written = Term::conjunction(tests.iter().map(|goal| goal.term.clone()));
                    let inputs = [self.inputs(written.variables(), |_| false), guards.clone()].concat();
                    let step = ClauseEvent::Fails(self.success.instantiate(&written));
                    let (vertex, span) =
                        (self.vertex(&inputs), tests[0].span.to(tests[tests.len() - 1].span));
                    let failure = self.output(vertex, EdgeKind::Control, step, span);
                    guards.push(failure);
                    self.reasons.push(failure);
                }
            }
        }
        actions
    }

    /// Adds a goal that succeeded, and gives its vertex and the goal as it was called.
    fn goal(&mut self, proved: &ProvedGoal, guards: &mut Vec<Output>) -> (Vertex, Term) {
        let Goal { term: ref written, span, .. } = self.attempt.goals[proved.place];
        let (before, after) = (values(written, &proved.called), values(written, &proved.proved));
        let value = |variable: &Name| {
            before.iter().find(|(name, _)| name == variable).map(|(_, value)| value.clone())
        };
        let called = written.map_variables(|name| value(name).unwrap_or_else(|| Term::Var(name.clone())));
        let constrains = written.parts().is_some_and(|(name, _)| {
            name.starts_with('#')
                || matches!(name, "dif" | "freeze" | "when" | "in" | "ins" | "all_different" | "all_distinct")
        });
        let clause_term = Term::list([self.clause.head.clone(), self.clause.body.clone()]);
        let counts = occurrences(&clause_term);
        let mut inputs = self.inputs(written.variables(), |name| counts.get(&**name) == Some(&1));
        inputs.retain(|input| input.from != self.root || !constrains);
        let vertex = self.vertex(&[inputs, guards.clone()].concat());
        let mut binds = false;
        for ((variable, old), (_, value)) in before.iter().zip(after) {
            let (step, inner_variables) = match old != &value {
                true => {
                    let (variable, goal) = (variable.clone(), written.clone());
                    (ClauseEvent::Binds { variable, value: value.clone(), goal }, value.variables())
                }
                false if constrains && !value.is_ground() => {
                    (ClauseEvent::Does(called.clone()), written.variables())
                }
                false => continue,
            };
            binds |= is_visible(variable) || variable.starts_with("S#");
            if let Term::Var(alias) = &value {
                self.inner_variables.entry(alias.clone()).or_default().push(variable.clone());
            }
            self.inner_variables.entry(variable.clone()).or_default().extend(inner_variables);
            let known = self.points.iter().position(|point| point.span == span && point.step == step);
            let output = match known {
                Some(point) => Output { from: vertex, point, kind: EdgeKind::Data },
                None => self.output(vertex, EdgeKind::Data, step, span),
            };
            self.bindings.entry(variable.clone()).or_default().push(output);
        }
        let assigns = matches!(
            called.parts(),
            Some(("is", [Term::Var(_), _]) | ("=", [Term::Var(_), _] | [_, Term::Var(_)]))
        );
        if !assigns {
            let test = self.output(vertex, EdgeKind::Control, ClauseEvent::Passes(called.clone()), span);
            self.reasons.push(test);
            guards.extend((!binds).then_some(test));
        }
        (vertex, called)
    }

    /// The edges that bring the values of `variables`. One that has none comes from the root, if it
    /// never gets one or `is_singleton`.
    fn inputs(&mut self, mut variables: Vec<Name>, is_singleton: impl Fn(&Name) -> bool) -> Vec<Output> {
        let (mut inputs, mut done) = (Vec::new(), 0);
        while let Some(variable) = variables.get(done).cloned() {
            done += 1;
            for hole in self.inner_variables.get(&variable).into_iter().flatten() {
                variables.extend((!variables.contains(hole)).then(|| hole.clone()));
            }
            let stays_unbound = (self.success.values.iter())
                .any(|(name, value)| *name == variable && matches!(value, Term::Var(_)));
            let in_head = self.head_layout.of(&self.clause.head, &Term::Var(variable.clone()));
            if let Some(bindings) = self.bindings.get(&variable) {
                inputs.extend(bindings);
            } else if (is_visible(&variable) && (stays_unbound || is_singleton(&variable)))
                || (stays_unbound && in_head.is_some())
            {
                let span =
                    in_head.or(self.clause.body_layout.of(&self.clause.body, &Term::Var(variable.clone())));
                let step = ClauseEvent::Unbound(variable);
                inputs.push(match self.points.iter().position(|point| point.step == step) {
                    Some(point) => Output { from: self.root, point, kind: EdgeKind::Data },
                    None => self.output(self.root, EdgeKind::Data, step, span.unwrap_or(self.clause.span)),
                });
            }
        }
        inputs
    }
}

/// A `=>` rule runs with generated goals that match its head. They are left out, and the others get their
/// places in the source.
fn as_written(clause: &Clause, attempt: &Attempt) -> Attempt {
    let mut attempt = attempt.clone();
    if matches!(clause.kind, ClauseKind::SingleSided { .. }) {
        let is_written = |goal: &Goal| !goal.term.variables().iter().any(|name| name.starts_with("M#"));
        for success in &mut attempt.successes {
            success.path.retain(|proved| is_written(&attempt.goals[proved.place]));
        }
        for goal in &mut attempt.goals {
            goal.span = clause.body_layout.of(&clause.body, &goal.term).unwrap_or(goal.span);
        }
    }
    attempt
}

/// The layout of a clause's head. A fact is read again, since the loader keeps no layout for facts.
fn head_layout(program: &Program, clause: &Clause) -> Layout {
    let text = " ".repeat(clause.span.start as usize) + program.sources.text(clause.span);
    match Reader::for_source(&text, clause.span.file, usize::MAX).read(&program.syntax) {
        Some(Ok(fact)) if fact.term == clause.head => fact.layout,
        _ => clause.head_layout.clone(),
    }
}

/// Counts the goals of `body` as an `Attempt` does, and notes which of them make up each condition.
fn number_goals(goal: &program::Goal, next: &mut usize, conditions: &mut Vec<Range<usize>>) {
    match &goal.form {
        _ if !is_stepped_into(goal) => *next += 1,
        Form::Or(branches) => {
            for branch in branches {
                let first = *next;
                branch.condition.iter().for_each(|condition| number_goals(condition, next, conditions));
                conditions.extend(Some(first..*next).filter(|range| !range.is_empty()));
                number_goals(&branch.then, next, conditions);
            }
        }
        _ => goal.parts().into_iter().for_each(|part| number_goals(part, next, conditions)),
    }
}

/// Whether the source gives the variable a name that is meant to be read.
fn is_visible(name: &str) -> bool {
    !name.starts_with('_') && !name.contains('#')
}

fn anonymised(term: &Term) -> Term {
    term.map_variables(|_| Term::var("_"))
}

/// The value of each variable of `written`, where that stood for `instance`. An unbound variable in a
/// value has the name of the first variable that is it, or else none.
fn values(written: &Term, instance: &Term) -> Vec<(Name, Term)> {
    let apart = crate::syntax::apart(instance, "now");
    let bindings = unify(written, &apart).unwrap_or_default();
    let with_value = |name: Name| (name.clone(), bindings.apply(&Term::Var(name)));
    let raw = Vec::from_iter(written.variables().into_iter().map(with_value));
    let name = |part: &Term| {
        let first =
            || raw.iter().find(|(_, value)| value == part).map_or("_".into(), |(name, _)| name.clone());
        matches!(part, Term::Var(_)).then(|| Term::Var(first()))
    };
    raw.iter().map(|(variable, value)| (variable.clone(), value.rewrite(name))).collect()
}
