//! Rewrites each clause into a form that Scryer compiles correctly. All code passes through here: the
//! program's in every mode, the library's and the kernel's.
//!
//! | Scryer goes wrong when | So |
//! |---|---|
//! | an unbound variable lives on the stack: it loses track of which are safe to keep | every variable is made on the heap, unless `is/2` or a call is sure to give it a number |
//! | a variable first occurs inside a branch | what branches share is made before them |
//! | it numbers the conditions of `->` and `\+`, and reuses their slots in the next clause | they become plain disjunctions with explicit cuts |
//! | a test or `is/2` shares registers with the head | a goal that does nothing stands between them |
//! | it indexes on a large integer | that is unified in the body |
//! | a head has `[a|T]`, with a one-letter atom: it matches `f(a, T)` too | that letter is unified in the body too |
//!
//! As in SWI-Prolog, a call is a step and backtracking is not. Counting steps takes a third of Scryer's time,
//! so the goals that are added here are not counted.

use super::packing;
use crate::program::{Branch, Form, Goal};
use crate::runtime::compile::RESULT;
use crate::syntax::{Name, Term, occurrences};
use std::collections::{HashMap, HashSet};

/// Scryer holds an integer of this size or more by a pointer, and indexes on that.
const MIN_BOXED_INTEGER: u64 = 1 << 55;

/// A Scryer instruction that is called only to create the variables of its argument. It binds nothing.
const CREATE_VARIABLES: &str = "$delete_all_attributes_from_var";

const COUNTED: &str = "$call_with_inference_counting";

pub fn clause(clause: &Term) -> Term {
    let (head, body) = match clause.parts() {
        Some((":-", [head, body])) => (head, Some(body)),
        _ => (clause, None),
    };
    let (head, equations) = plain_head(head);
    if body.is_none() && equations.is_empty() {
        return head;
    }
    let body = Term::conjunction(equations.into_iter().chain(body.cloned()));
    let parts = Term::list([head.clone(), body.clone()]);
    let mut shaper =
        Shaper { counts: occurrences(&parts), created: head.variables().into_iter().collect(), fresh: 0 };
    let mut code = Vec::new();
    shaper.goal(&Goal::of_code(&body), &Term::atom("!"), &mut code);
    let first = code.iter().map(Goal::of_code).find(|goal| !matches!(goal.form, Form::Cut));
    if first.is_some_and(|goal| is_inlined(uncounted(&goal.term)) || matches!(goal.form, Form::Or(_))) {
        code.insert(0, no_op());
    }
    if code.is_empty() { head } else { Term::app(":-", [head, Term::conjunction(code)]) }
}

/// The head without what Scryer cannot match in one, and the equations that put that back.
fn plain_head(head: &Term) -> (Term, Vec<Term>) {
    let is_large = |term: &Term| match term {
        Term::Int(value) => value.unsigned_abs() >= MIN_BOXED_INTEGER,
        other => matches!(other, Term::Big(_)),
    };
    let starts_with_letter = |term: &Term| packing::character(term).is_some();
    let Some((name, args)) =
        head.parts().filter(|(_, args)| args.iter().any(is_large) || head.subterms().any(starts_with_letter))
    else {
        return (head.clone(), Vec::new());
    };
    let mut equations = Vec::new();
    let mut move_to_body = |term: &Term| {
        let variable = Term::var(format!("Moved#{}", equations.len()));
        equations.push(Term::app("=", [variable.clone(), term.clone()]));
        variable
    };
    let plain = |arg: &Term| {
        if is_large(arg) {
            return move_to_body(arg);
        }
        arg.rewrite(|cell| {
            let [letter, rest] = cell.args().first_chunk().filter(|_| starts_with_letter(cell))?;
            let letter = move_to_body(letter);
            let rest = if rest.args().is_empty() { rest.clone() } else { move_to_body(rest) };
            Some(Term::list_with_tail([letter], rest))
        })
    };
    (Term::app(name, args.iter().map(plain).collect::<Vec<_>>()), equations)
}

/// Whether Scryer compiles the goal to instructions that read its variables where they are.
fn is_inlined(goal: &Term) -> bool {
    match goal.parts().unwrap_or_default() {
        ("var" | "nonvar" | "atom" | "atomic" | "compound", [_]) => true,
        ("number" | "integer" | "float" | "rational", [_]) => true,
        (name, args) => args.len() == 2 && matches!(name, "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\="),
    }
}

/// Marks `goal` to be counted as a step, since predicates are loaded with counting off. Scryer's own
/// instructions are not steps, and nor are the goals that SWI-Prolog compiles inline.
fn counted(goal: Term) -> Term {
    let is_uncounted = match goal.parts().unwrap_or_default() {
        ("=" | "==" | "\\==", [_, _]) => true,
        (name, args) => name.starts_with('$') || args.len() == 1 && is_inlined(&goal),
    };
    if is_uncounted { goal } else { Term::app(COUNTED, [goal]) }
}

/// Removes the marks of `counted`, for a clause that is asserted: there, every goal is a step anyway.
pub fn without_step_marks(clause: &Term) -> Term {
    let Some((":-", [head, body])) = clause.parts() else { return clause.clone() };
    let goals = body.conjuncts().into_iter().map(|goal| uncounted(goal).clone());
    Term::app(":-", [head.clone(), Term::conjunction(goals)])
}

fn uncounted(goal: &Term) -> &Term {
    if let Some((COUNTED, [inner])) = goal.parts() { inner } else { goal }
}

fn no_op() -> Term {
    Term::atom("$succeed")
}

struct Shaper<'c> {
    /// How often each variable occurs in the clause.
    counts: HashMap<&'c str, usize>,
    /// The variables that exist at this point.
    created: HashSet<Name>,
    fresh: usize,
}

impl Shaper<'_> {
    /// Adds the code for `goal`, in which a cut is `cut`.
    fn goal(&mut self, goal: &Goal, cut: &Term, code: &mut Vec<Term>) {
        match &goal.form {
            Form::True => {}
            Form::Fail => code.push(Term::atom("$fail")),
            Form::Cut => code.push(cut.clone()),
            Form::And(goals) => goals.iter().for_each(|goal| self.goal(goal, cut, code)),
            Form::Or(branches) => self.choice(goal, branches, cut, code),
            Form::Not(inner) => {
                self.make_shared(goal, [inner.term.clone()], code);
                let (commit, mut negated) = (self.cut_point(code), Vec::new());
                self.condition(inner, &mut negated);
                let fails = Term::conjunction(negated.into_iter().chain([commit, Term::atom("$fail")]));
                code.push(Term::disjunction([fails, no_op()]));
            }
            _ => self.call(&goal.term, code),
        }
    }

    fn choice(&mut self, construct: &Goal, branches: &[Branch], cut: &Term, code: &mut Vec<Term>) {
        let branches = match branches {
            [.., Branch { condition: Some(_), .. }, Branch { condition: None, then, .. }]
                if matches!(then.form, Form::Fail) =>
            {
                &branches[..branches.len() - 1]
            }
            all => all,
        };
        let text = |branch: &Branch| Term::list(branch.goals().map(|goal| goal.term.clone()));
        if branches.len() > 1 {
            self.make_shared(construct, branches.iter().map(text), code);
        }
        let has_condition = branches.iter().any(|branch| branch.condition.is_some());
        let commit = has_condition.then(|| self.cut_point(code));
        let mut arms = Vec::new();
        for branch in branches {
            let mut arm = Vec::new();
            if let Some(condition) = &branch.condition {
                self.condition(condition, &mut arm);
                arm.extend(commit.clone());
            }
            self.goal(&branch.then, cut, &mut arm);
            arms.push(arm);
        }
        let joined = |arm: Vec<Term>| if arm.is_empty() { no_op() } else { Term::conjunction(arm) };
        match arms.as_mut_slice() {
            [only] => code.append(only),
            _ => code.push(Term::disjunction(arms.into_iter().map(joined))),
        }
    }

    fn condition(&mut self, goal: &Goal, code: &mut Vec<Term>) {
        let cut = if goal.has_cut() { self.cut_point(code) } else { no_op() };
        self.goal(goal, &cut, code);
    }

    /// Notes the newest choice point, and gives the goal that cuts back to it.
    fn cut_point(&mut self, code: &mut Vec<Term>) -> Term {
        let level = self.variable();
        code.push(Term::app("$get_b_value", [level.clone()]));
        Term::app("$set_cp", [level])
    }

    fn call(&mut self, goal: &Term, code: &mut Vec<Term>) {
        let mut new = self.new_variables(goal);
        match goal.parts() {
            Some((RESULT, _)) => {}
            Some(("is", [result @ Term::Var(_), expression])) => {
                new.retain(|variable| expression.subterms().any(|part| part == variable));
                self.make_on_heap(new, code);
                code.push(counted(Term::app("is", [result.clone(), expression.clone()])));
            }
            // The result goes through a fresh variable, or Scryer would put it in a register still in use.
            Some(("is", [result, expression])) => {
                let value = self.variable();
                self.call(&Term::app("is", [value.clone(), expression.clone()]), code);
                self.call(&Term::app("=", [value, result.clone()]), code);
            }
            _ => {
                if !is_inlined(goal) {
                    // A variable inside an argument is made on the heap, and so is one of this goal alone.
                    let args =
                        if let Some((":", [_, inner])) = goal.parts() { inner.args() } else { goal.args() };
                    let in_part = occurrences(goal);
                    new.retain(|variable| args.contains(variable) && !self.is_confined(variable, &in_part));
                }
                self.make_on_heap(new, code);
                code.push(counted(goal.clone()));
            }
        }
        self.created.extend(goal.variables());
    }

    /// Makes the variables that first occur in one of the `arms` of `construct`, and are not confined to it.
    fn make_shared(&mut self, construct: &Goal, arms: impl IntoIterator<Item = Term>, code: &mut Vec<Term>) {
        let (results, mut on_heap) = (first_uses(construct), Vec::new());
        for arm in arms {
            let in_part = occurrences(&arm);
            for variable in self.new_variables(&arm) {
                let Term::Var(name) = &variable else { continue };
                if self.is_confined(&variable, &in_part) {
                    continue;
                }
                self.created.insert(name.clone());
                if results.get(name) == Some(&true) {
                    code.push(Term::app(CREATE_VARIABLES, [variable]));
                } else {
                    on_heap.push(variable);
                }
            }
        }
        self.make_on_heap(on_heap, code);
    }

    /// Creates the variables on the heap, which is never freed: one cell each, and at most one more.
    fn make_on_heap(&mut self, variables: Vec<Term>, code: &mut Vec<Term>) {
        for pair in variables.chunks(2) {
            let second = pair.get(1).cloned().unwrap_or(Term::Int(0));
            let cell = Term::list_with_tail([pair[0].clone()], second);
            self.created.extend(cell.variables());
            code.push(Term::app(CREATE_VARIABLES, [cell]));
        }
    }

    fn new_variables(&self, term: &Term) -> Vec<Term> {
        term.variables().into_iter().filter(|name| !self.created.contains(name)).map(Term::Var).collect()
    }

    /// Whether `in_part` counts all the occurrences of a variable in the clause.
    fn is_confined(&self, variable: &Term, in_part: &HashMap<&str, usize>) -> bool {
        matches!(variable, Term::Var(name) if in_part.get(&**name) == self.counts.get(&**name))
    }

    /// A fresh variable, for a use that binds it to a number at its first occurrence.
    fn variable(&mut self) -> Term {
        self.fresh += 1;
        Term::var(format!("Shaped#{}", self.fresh))
    }
}

/// For each variable of `goal`, whether every way through it starts by giving it a value with `is/2`.
fn first_uses(goal: &Goal) -> HashMap<Name, bool> {
    let in_sequence = |goals: &mut dyn Iterator<Item = &Goal>| {
        let mut uses = HashMap::new();
        goals.flat_map(first_uses).for_each(|(name, is_result)| _ = uses.entry(name).or_insert(is_result));
        uses
    };
    let plain =
        |term: &Term| -> HashMap<_, _> { term.variables().into_iter().map(|name| (name, false)).collect() };
    match (&goal.form, goal.term.parts()) {
        (Form::And(goals), _) => in_sequence(&mut goals.iter()),
        (Form::Or(branches), _) => {
            let mut results: HashMap<Name, usize> = HashMap::new();
            for (name, is_result) in branches.iter().flat_map(|branch| in_sequence(&mut branch.goals())) {
                *results.entry(name).or_default() += usize::from(is_result);
            }
            results.into_iter().map(|(name, count)| (name, count == branches.len())).collect()
        }
        (_, Some(("is", [Term::Var(result), expression]))) => {
            let mut uses = plain(expression);
            uses.entry(result.clone()).or_insert(true);
            uses
        }
        _ => plain(&goal.term),
    }
}
