//! Turns an edit into changes to the source text. Unchanged code keeps its layout and comments.

use super::edit::{ClauseChange, Edit, EditableClauses};
use super::editable_clause::EditableClause;
use super::rule::{is_conjunction, is_list_cell};
use crate::program::{Form, Goal, Program};
use crate::syntax::{
    Layout, Syntax, Term, WriteOptions, display, name_variables, read_term, signature, write,
};
use std::ops::Range;

/// A range of a text, and what replaces it.
pub type Splice = (Range<usize>, String);

pub fn spliced(text: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut result, mut at) = (String::new(), 0);
    for (range, new) in splices {
        result.extend([&text[at..range.start.max(at)], &new]);
        at = range.end.max(at);
    }
    result + &text[at..]
}

/// The file that an edit is in, and its new text. None if no text is found that reads as the edit should.
pub fn patched(edit: &Edit, program: &Program, editable: &EditableClauses) -> Option<(u32, String)> {
    let first = editable[&edit.changes[0].clause()].span;
    let (text, mut splices) = (program.sources.file_text(first), Vec::new());
    for change in &edit.changes {
        let clause = Some(&editable[&change.clause()]).filter(|clause| clause.span.file == first.file)?;
        let (span, lines) = (clause.span.range(), program.sources.whole_lines(clause.span).range());
        let (is_first, rest) =
            (text[lines.start..span.start].trim().is_empty(), text[span.end..lines.end].trim());
        let writer = ClauseWriter { text: &text[span.clone()], syntax: &program.syntax, clause };
        let anew = |terms| writer.anew(&clause.sentence(terms));
        splices.push(match change {
            ClauseChange::Replace(terms) => (span, writer.rewritten(&clause.sentence(terms))?),
            ClauseChange::Delete(_) if is_first && rest.is_empty() => {
                (lines.start..text.len().min(lines.end + 1), String::new())
            }
            ClauseChange::Delete(_) => (span, String::new()),
            ClauseChange::Before(terms) => {
                let gap = if is_first { format!("\n{}", &text[lines.start..span.start]) } else { " ".into() };
                (span.start..span.start, anew(terms)? + &gap)
            }
            ClauseChange::After(terms) if rest.is_empty() || rest.starts_with('%') => {
                (lines.end..lines.end, format!("\n{}", anew(terms)?))
            }
            ClauseChange::After(terms) => (span.end..span.end, format!(" {}", anew(terms)?)),
        });
    }
    Some((first.file, spliced(text, splices)))
}

struct ClauseWriter<'a> {
    /// The text of the one clause that is rewritten.
    text: &'a str,
    syntax: &'a Syntax,
    clause: &'a EditableClause,
}

type LocatedTerm<'t> = (&'t Term, &'t Layout);

fn goals<'t>((term, layout): LocatedTerm<'t>) -> Vec<LocatedTerm<'t>> {
    match term.parts() {
        Some((",", [first, rest])) => [goals((first, layout.arg(0))), goals((rest, layout.arg(1)))].concat(),
        _ => vec![(term, layout)],
    }
}

impl ClauseWriter<'_> {
    fn reads_as(&self, text: &str, wanted: &Term) -> bool {
        // How a conjunction is bracketed makes no difference.
        fn flat(term: &Term) -> Term {
            term.rewrite(|part| {
                is_conjunction(part).then(|| Term::list(part.conjuncts().into_iter().map(flat)))
            })
        }
        let normal = |term: &Term| name_variables(&flat(term));
        read_term(text, self.syntax).is_ok_and(|read| normal(&read) == normal(wanted))
    }

    /// The text of `new`, made by the smallest replacements in the old text that read back as `new`. Failing
    /// that, the clause is written anew, unless that would lose a comment.
    fn rewritten(&self, new: &Term) -> Option<String> {
        let changed = |depth: usize| {
            let mut splices = Vec::new();
            self.compare((&self.clause.term, &self.clause.layout), new, depth, &mut splices);
            Some(spliced(self.text, splices)).filter(|text| self.reads_as(text, new))
        };
        let has_comment = self.text.contains('%') || self.text.contains("/*");
        let spliced = [usize::MAX, 6, 5, 4, 3, 2].into_iter().find_map(changed);
        spliced.or_else(|| self.anew(new).filter(|_| !has_comment))
    }

    fn anew(&self, sentence: &Term) -> Option<String> {
        let text = match sentence.parts() {
            Some((neck @ (":-" | "-->"), [head, body])) => {
                let gap = self.gap();
                format!("{} {neck}{gap}{}.", self.written(head), self.written_goals(body, gap))
            }
            _ => format!("{}.", self.written(sentence)),
        };
        self.reads_as(&text, sentence).then_some(text)
    }

    /// The white space before each goal of a body that is written anew.
    fn gap(&self) -> &str {
        if self.text.contains('\n') { "\n    " } else { " " }
    }

    fn written_goals(&self, body: &Term, gap: &str) -> String {
        Vec::from_iter(body.conjuncts().into_iter().map(|goal| self.written(goal))).join(&format!(",{gap}"))
    }

    /// The text of a term. It is copied from the clause if it occurs there.
    fn written(&self, term: &Term) -> String {
        let old = self.clause.layout.of(&self.clause.term, term).map(|span| &self.text[span.range()]);
        let term = term.map_variables(|name| Term::var(if name.contains('#') { "_" } else { name }));
        let form = Goal::of(&term).form;
        let needs_brackets = matches!(form, Form::Or(_) | Form::And(_));
        let old = old.filter(|old| self.reads_as(old, &term) && (!needs_brackets || old.starts_with('(')));
        let spaced = WriteOptions { quoted: true, spaced: true, ..WriteOptions::default() };
        match (old, form) {
            (Some(old), _) => old.to_owned(),
            (_, Form::Or(_)) => format!("( {} )", display(&term, self.syntax, None)),
            (_, Form::And(_)) => format!("({})", display(&term, self.syntax, None)),
            _ if is_list_cell(&term) => write(&term, self.syntax, spaced),
            _ => display(&term, self.syntax, None),
        }
    }

    /// Adds the splices that turn `old` into `new`. Below `depth`, a subterm that differs is replaced whole.
    fn compare(&self, (old, layout): LocatedTerm, new: &Term, depth: usize, splices: &mut Vec<Splice>) {
        let range = layout.span().range();
        let adds_comma = is_conjunction(new) && !is_conjunction(old);
        let is_bracketed = self.text[range.clone()].starts_with('(');
        let may_descend = depth > 0 && (is_bracketed || !adds_comma || depth > usize::MAX / 2);
        let has_located_arguments = layout.arg(0).span() != layout.span() && !old.args().is_empty();
        let shape = |list: &Term| (list.items_and_tail().0.len(), list.items().is_some());
        match (old.parts(), new.parts()) {
            _ if old == new => {}
            // A fact gets a body.
            (_, Some((":-", [head, body])))
                if std::ptr::eq(old, &self.clause.term) && signature(old) != Some((":-", 2)) =>
            {
                self.compare((old, layout), head, depth, splices);
                splices.push((range.end..range.end, format!(" :- {}", self.written_goals(body, " "))));
            }
            _ if may_descend && (is_conjunction(old) || is_conjunction(new)) => {
                self.compare_goals(&goals((old, layout)), &new.conjuncts(), depth - 1, splices);
            }
            (Some((name, olds)), Some((other, news)))
                if may_descend && has_located_arguments && olds.len() == news.len() =>
            {
                let is_list = is_list_cell(old);
                if name == other && (!is_list || shape(old) == shape(new)) {
                    let depth = if is_list { depth } else { depth - 1 };
                    for (place, (old, new)) in olds.iter().zip(news).enumerate() {
                        self.compare((old, layout.arg(place)), new, depth, splices);
                    }
                } else {
                    let is_renaming = olds == news && !is_list && !is_list_cell(new);
                    let functor = self.find_functor(name, olds.len(), layout).filter(|_| is_renaming);
                    splices.push(functor.map_or_else(|| (range, self.written(new)), |at| (at, other.into())));
                }
            }
            _ if *old == self.clause.terms.body => splices.push((range, self.written_goals(new, self.gap()))),
            _ => splices.push((range, self.written(new))),
        }
    }

    /// Where the name of a compound term stands: between two operands, or before the first argument.
    fn find_functor(&self, name: &str, arity: usize, layout: &Layout) -> Option<Range<usize>> {
        let [whole, first, second] = [layout, layout.arg(0), layout.arg(1)].map(|part| part.span().range());
        let is_infix = first.start == whole.start && arity == 2;
        let around = if is_infix { first.end..second.start } else { whole.start..first.start };
        let start = around.start + self.text.get(around)?.find(name)?;
        Some(start..start + name.len())
    }

    /// As `compare`, for two conjunctions. The goals that both start or end with are kept.
    fn compare_goals(&self, olds: &[LocatedTerm], news: &[&Term], depth: usize, splices: &mut Vec<Splice>) {
        let span = |at: usize| olds[at].1.span().range();
        let same = olds.iter().zip(news).take_while(|(old, new)| old.0 == **new).count();
        let from_end = olds[same..].iter().rev().zip(news[same..].iter().rev());
        let kept = from_end.take_while(|(old, new)| old.0 == **new).count();
        let (old_end, new_end) = (olds.len() - kept, news.len() - kept);
        for at in same..old_end.min(new_end) {
            let (old, new) = (olds[at].0, news[at]);
            let has_moved = olds.iter().any(|(other, _)| *other == new);
            if old != new && (has_moved || signature(old) != signature(new) && old.args() != new.args()) {
                splices.push((span(at), self.written(new)));
            } else {
                self.compare(olds[at], new, depth, splices);
            }
        }
        let line_start = |at: usize| self.text[..span(at).start].rsplit('\n').next().unwrap_or_default();
        let starts_line = |at: usize| {
            line_start(at).chars().all(|c| " \t(;->".contains(c))
                && self.text[..span(at).start].contains('\n')
        };
        let gap = |at: usize| match starts_line(at) {
            true => format!(",\n{}", line_start(at).replace(|c: char| !c.is_whitespace(), " ")),
            false => ", ".to_owned(),
        };
        for new in news.get(old_end..new_end).unwrap_or_default() {
            splices.push(match olds.get(old_end) {
                Some(_) => (span(old_end).start..span(old_end).start, self.written(new) + &gap(old_end)),
                None => (span(old_end - 1).end..span(old_end - 1).end, gap(old_end - 1) + &self.written(new)),
            });
        }
        for at in new_end..old_end {
            let before = if old_end < olds.len() { at } else { at - 1 };
            let (from, to) = (span(before).end, span(before + 1).start);
            let comma = from + self.text[from..to].find(',').unwrap_or(0);
            let separator = if self.text[from..to].trim() == "," { from..to } else { comma..comma + 1 };
            splices.extend([(span(at), String::new()), (separator, String::new())]);
        }
    }
}
