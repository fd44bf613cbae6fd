//! A body, parsed into its control constructs. Whatever runs or analyses a body starts from this.
//!
//! Chains of commas and of semicolons are flattened, and other nesting is bounded, so code that walks a
//! `Goal` may recurse.

use crate::syntax::{CONS, Layout, Name, Span, Term};

/// How many control constructs may stand one inside another.
pub const MAX_CONTROL_DEPTH: usize = 1000;

#[derive(Clone, Debug)]
pub struct Goal {
    /// The goal as it was written.
    pub term: Term,
    pub span: Span,
    pub layout: Layout,
    pub form: Form,
}

/// Which control construct a goal is, with its parsed parts.
#[derive(Clone, Debug)]
pub enum Form {
    True,
    Fail,
    Cut,
    /// None of these is itself a conjunction.
    And(Vec<Goal>),
    /// A disjunction, an if-then-else, or a chain of both. A lone `If -> Then` has one branch.
    Or(Vec<Branch>),
    Not(Box<Goal>),
    /// `Module:Goal`.
    In(Name, Box<Goal>),
    /// `call/N` of a goal that is written out. A cut inside it is local to it.
    Opaque(Box<Goal>),
    /// `once/1`, `ignore/1`, `forall/2`, `not/1`, `otherwise/0` or `[File]`, with what it is short for.
    /// A program may define most of these itself, and then they are calls.
    Shorthand(Box<Goal>),
    /// A goal that is known only at run time, with the arguments to add to it.
    Closure(Term, Vec<Term>),
    /// A call to a predicate.
    Call,
    /// A number or a string.
    Malformed,
    /// A construct beyond [`MAX_CONTROL_DEPTH`].
    TooDeep,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub condition: Option<Goal>,
    /// The arrow is `*->`, so the condition keeps its further answers.
    pub is_soft: bool,
    pub then: Goal,
}

/// Whether this is a control construct that no program may define.
pub fn is_connective(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("," | ";" | "|" | "->" | "*->" | ":", 2) | ("\\+", 1) | ("!", 0))
}

/// Whether a goal of this name is anything but a plain call.
pub fn is_control(name: &str, arity: usize) -> bool {
    let any = Term::app(name, vec![Term::var("_"); arity]);
    !matches!(Goal::of(&any).form, Form::Call)
}

/// The argument of a term `\+ G` or `not(G)`.
pub fn negated_goal(term: &Term) -> Option<&Term> {
    Goal::of(term).negated_goal().and(term.args().first())
}

impl Goal {
    /// Parses a term that has no place in the source.
    pub fn of(term: &Term) -> Goal {
        Goal::located(term, &Layout::default())
    }

    pub fn located(term: &Term, layout: &Layout) -> Goal {
        parse(term, layout, MAX_CONTROL_DEPTH)
    }

    /// Parses with no bound on depth, since compiled code nests a little deeper than its source.
    pub fn of_code(term: &Term) -> Goal {
        parse(term, &Layout::default(), usize::MAX)
    }

    pub fn conjuncts(&self) -> &[Goal] {
        if let Form::And(goals) = &self.form { goals } else { std::slice::from_ref(self) }
    }

    /// The goals directly within this one, from left to right.
    pub fn parts(&self) -> Vec<&Goal> {
        match &self.form {
            Form::And(goals) => goals.iter().collect(),
            Form::Or(branches) => branches.iter().flat_map(Branch::goals).collect(),
            Form::Not(inner) | Form::In(_, inner) | Form::Opaque(inner) | Form::Shorthand(inner) => {
                vec![inner]
            }
            _ => Vec::new(),
        }
    }

    /// This goal and every goal within it, in preorder.
    pub fn all(&self) -> impl Iterator<Item = &Goal> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let goal = pending.pop()?;
            pending.extend(goal.parts().into_iter().rev());
            Some(goal)
        })
    }

    /// Whether the goal has a cut that would cut the clause around it.
    pub fn has_cut(&self) -> bool {
        match &self.form {
            Form::Cut => true,
            Form::And(goals) => goals.iter().any(Goal::has_cut),
            Form::Or(branches) => branches.iter().any(|branch| branch.then.has_cut()),
            Form::In(_, inner) => inner.has_cut(),
            _ => false,
        }
    }

    /// The argument, if this is `\+` or `not/1`.
    pub fn negated_goal(&self) -> Option<&Goal> {
        match &self.form {
            Form::Not(inner) => Some(inner),
            Form::Shorthand(meaning) if self.term.args().len() == 1 => meaning.negated_goal(),
            _ => None,
        }
    }

    /// Whether it is a conjunction, or a disjunction without conditions.
    pub fn is_logical_connective(&self) -> bool {
        match &self.form {
            Form::Or(branches) => branches.iter().all(|branch| branch.condition.is_none()),
            form => matches!(form, Form::And(_)),
        }
    }

    /// Whether it is a number or a string, or a conjunction or disjunction with one in it. `call/1` then runs
    /// none of it.
    pub fn is_malformed(&self) -> bool {
        match &self.form {
            Form::And(_) | Form::Or(_) => self.parts().into_iter().any(Goal::is_malformed),
            form => matches!(form, Form::Malformed),
        }
    }

    /// The term as `clause/2` gives it: with `;` for `|`, and `name` for `name()`.
    pub fn normal_term(&self) -> Term {
        match &self.form {
            Form::And(goals) => Term::conjunction(goals.iter().map(Goal::normal_term)),
            Form::Or(branches) => Term::disjunction(branches.iter().map(Branch::normal_term)),
            Form::Not(inner) => Term::app("\\+", [inner.normal_term()]),
            _ => self.term.clone(),
        }
    }
}

impl Branch {
    /// Its condition, if it has one, and what follows.
    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.condition.iter().chain([&self.then])
    }

    fn normal_term(&self) -> Term {
        let Some(condition) = &self.condition else { return self.then.normal_term() };
        Term::app(if self.is_soft { "*->" } else { "->" }, [condition.normal_term(), self.then.normal_term()])
    }
}

/// `depth` is how many more levels of control constructs may be entered.
fn parse(term: &Term, layout: &Layout, depth: usize) -> Goal {
    let term = term.without_empty_brackets();
    Goal { term: term.clone(), span: layout.span(), layout: layout.clone(), form: form(term, layout, depth) }
}

fn form(term: &Term, layout: &Layout, depth: usize) -> Form {
    if let Term::Var(_) = term {
        return Form::Closure(term.clone(), Vec::new());
    }
    let Some((name, args)) = term.parts() else { return Form::Malformed };
    let Some(depth) = depth.checked_sub(1) else { return Form::TooDeep };
    let argument = |index: usize| Box::new(parse(&args[index], layout.arg(index), depth));
    match (name, args) {
        ("true", []) => Form::True,
        ("fail" | "false", []) => Form::Fail,
        ("!", []) => Form::Cut,
        (",", [_, _]) => Form::And(conjuncts(term, layout, depth)),
        (";" | "|" | "->" | "*->", [_, _]) => Form::Or(branches(term, layout, depth)),
        ("\\+", [_]) => Form::Not(argument(0)),
        (":", [Term::Atom(module), inner]) if inner.parts().is_some() => {
            Form::In(module.clone(), argument(1))
        }
        (":", [_, _]) => Form::Closure(term.clone(), Vec::new()),
        ("call", [closure, more @ ..]) => {
            call_form(closure.without_empty_brackets(), more, layout.arg(0), depth)
        }
        _ => shorthand(name, args, layout, depth).map_or(Form::Call, |meaning| {
            Form::Shorthand(Box::new(Goal {
                term: term.clone(),
                span: layout.span(),
                layout: layout.clone(),
                form: meaning,
            }))
        }),
    }
}

fn conjuncts(term: &Term, layout: &Layout, depth: usize) -> Vec<Goal> {
    let (mut goals, mut pending) = (Vec::new(), vec![(term, layout)]);
    while let Some((term, layout)) = pending.pop() {
        match term.parts() {
            Some((",", [first, second])) => pending.extend([(second, layout.arg(1)), (first, layout.arg(0))]),
            _ => goals.push(parse(term, layout, depth)),
        }
    }
    goals
}

fn branches(mut term: &Term, mut layout: &Layout, depth: usize) -> Vec<Branch> {
    let branch = |term: &Term, layout: &Layout| match term.parts() {
        Some((arrow @ ("->" | "*->"), [condition, then])) => Branch {
            condition: Some(parse(condition, layout.arg(0), depth)),
            is_soft: arrow == "*->",
            then: parse(then, layout.arg(1), depth),
        },
        _ => Branch { condition: None, is_soft: false, then: parse(term, layout, depth) },
    };
    let mut branches = Vec::new();
    while let Some((";" | "|", [first, rest])) = term.parts() {
        branches.push(branch(first, layout.arg(0)));
        (term, layout) = (rest, layout.arg(1));
    }
    branches.push(branch(term, layout));
    branches
}

fn call_form(closure: &Term, more: &[Term], layout: &Layout, depth: usize) -> Form {
    let parsed = match closure.parts() {
        Some(_) if more.is_empty() => Some(parse(closure, layout, depth)),
        Some((name, args)) if name != ":" => {
            Some(parse(&Term::app(name, [args, more].concat()), &Layout::leaf(layout.span()), depth))
        }
        _ => None,
    };
    match parsed.filter(|goal| !goal.is_malformed()) {
        Some(goal) => Form::Opaque(Box::new(goal)),
        None => Form::Closure(closure.clone(), more.to_vec()),
    }
}

fn shorthand(name: &str, args: &[Term], layout: &Layout, depth: usize) -> Option<Form> {
    let generated = |term: Term, form: Form| Goal { term, span: layout.span(), layout: layout.clone(), form };
    let true_goal = || generated(Term::atom("true"), Form::True);
    let argument = |index: usize| {
        let mut goal = parse(&args[index], layout.arg(index), depth);
        if goal.is_malformed() {
            goal.form = Form::Closure(goal.term.clone(), Vec::new());
        }
        goal
    };
    let first_answer = || Branch { condition: Some(argument(0)), is_soft: false, then: true_goal() };
    Some(match (name, args) {
        ("otherwise", []) => Form::True,
        (CONS, [_, _]) => {
            Form::Opaque(Box::new(generated(Term::app("consult", [Term::app(CONS, args)]), Form::Call)))
        }
        ("not", [_]) => Form::Not(Box::new(argument(0))),
        ("once", [_]) => Form::Or(vec![first_answer()]),
        ("ignore", [_]) => {
            Form::Or(vec![first_answer(), Branch { condition: None, is_soft: false, then: true_goal() }])
        }
        ("forall", [condition, action]) => {
            let each = generated(Term::app("call", [condition.clone()]), Form::Opaque(Box::new(argument(0))));
            let fails = generated(Term::app("\\+", [action.clone()]), Form::Not(Box::new(argument(1))));
            let both = Term::conjunction([each.term.clone(), fails.term.clone()]);
            Form::Not(Box::new(generated(both, Form::And(vec![each, fails]))))
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Syntax, read_term, writeq};

    fn goal(text: &str) -> Goal {
        Goal::of(&read_term(text, &Syntax::swi()).unwrap())
    }

    #[test]
    fn a_cut_belongs_to_the_clause_unless_something_hides_it() {
        for text in ["a, !", "( a -> ! ; b )", "( a *-> b ; ! )", "( a | ! )", "m:(a, !)"] {
            assert!(goal(text).has_cut(), "{text}");
        }
        for text in ["( ! -> a ; b )", "\\+ !", "call(!)", "once(!)", "forall(!, !)", "findall(_, !, _)"] {
            assert!(!goal(text).has_cut(), "{text}");
        }
    }

    #[test]
    fn a_construct_is_seen_through_a_module() {
        let is_straight =
            |text| goal(text).all().all(|part| matches!(part.form, Form::And(_) | Form::In(..) | Form::Call));
        assert!(is_straight("a, m:(b, c)"));
        for text in ["user:(\\+ a)", "( a *-> b )", "ignore(a)", "call(a, 1)", "a, X"] {
            assert!(!is_straight(text), "{text}");
        }
    }

    #[test]
    fn a_chain_is_flat_and_nesting_is_bounded() {
        let is_too_deep = |text: &str| goal(text).all().any(|part| matches!(part.form, Form::TooDeep));
        assert!(!is_too_deep(&vec!["a -> b"; 5 * MAX_CONTROL_DEPTH].join(" ; ")));
        let deep = std::thread::Builder::new().stack_size(8 << 20);
        let text = "\\+ ".repeat(MAX_CONTROL_DEPTH) + "a";
        assert!(deep.spawn(move || is_too_deep(&text)).unwrap().join().unwrap());
    }

    #[test]
    fn bars_and_empty_brackets_are_spelt_out() {
        let normal = goal("( a() | \\+ ( b | c ) -> f(d()) )").normal_term();
        assert_eq!(writeq(&normal, &Syntax::swi()), "a;\\+ (b;c)->f(d())");
    }
}
