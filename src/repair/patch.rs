//! An edit as changes to the text. Whatever it leaves alone keeps its layout and its comments.

use super::draft::Draft;
use super::edit::{ClauseChange, Drafts, Edit};

use crate::program::Program;
use crate::syntax::{
    CONS, Layout, Syntax, Term, WriteOptions, display, name_variables, read_term, signature, write,
};
use std::ops::Range;

/// Text to put in the place of some.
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
pub fn patched(edit: &Edit, program: &Program, drafts: &Drafts) -> Option<(u32, String)> {
    let first = drafts[&edit.steps[0].clause()].span;
    let (text, mut splices) = (program.sources.file_text(first), Vec::new());
    for step in &edit.steps {
        let draft = Some(&drafts[&step.clause()]).filter(|own| own.span.file == first.file)?;
        let (span, lines) = (draft.span.range(), program.sources.whole_lines(draft.span).range());
        let (is_first, rest) =
            (text[lines.start..span.start].trim().is_empty(), text[span.end..lines.end].trim());
        let writer = Writer { text: &text[span.clone()], syntax: &program.syntax, draft };
        splices.push(match step {
            ClauseChange::Replace(rule) => (span, writer.rewritten(&draft.sentence(rule))?),
            ClauseChange::Delete(_) if is_first && rest.is_empty() => {
                (lines.start..text.len().min(lines.end + 1), String::new())
            }
            ClauseChange::Delete(_) => (span, String::new()),
            ClauseChange::Before(rule) => {
                let gap = if is_first { format!("\n{}", &text[lines.start..span.start]) } else { " ".into() };
                (span.start..span.start, writer.anew(&draft.sentence(rule))? + &gap)
            }
            ClauseChange::After(rule) if rest.is_empty() || rest.starts_with('%') => {
                (lines.end..lines.end, format!("\n{}", writer.anew(&draft.sentence(rule))?))
            }
            ClauseChange::After(rule) => {
                (span.end..span.end, format!(" {}", writer.anew(&draft.sentence(rule))?))
            }
        });
    }
    Some((first.file, spliced(text, splices)))
}

struct Writer<'a> {
    /// Of one clause.
    text: &'a str,
    syntax: &'a Syntax,
    draft: &'a Draft,
}

type Placed<'t> = (&'t Term, &'t Layout);

fn goals<'t>((term, layout): Placed<'t>) -> Vec<Placed<'t>> {
    match term.parts() {
        Some((",", [first, rest])) => [goals((first, layout.arg(0))), goals((rest, layout.arg(1)))].concat(),
        _ => vec![(term, layout)],
    }
}

impl Writer<'_> {
    fn reads_as(&self, text: &str, wanted: &Term) -> bool {
        // How a conjunction is bracketed makes no difference.
        fn flat(term: &Term) -> Term {
            term.rewrite(|part| {
                (signature(part) == Some((",", 2)))
                    .then(|| Term::list(part.conjuncts().into_iter().map(flat)))
            })
        }
        read_term(text, self.syntax)
            .is_ok_and(|own| name_variables(&flat(&own)) == name_variables(&flat(wanted)))
    }

    /// The clause with the least of its text replaced that reads rightly.
    fn rewritten(&self, new: &Term) -> Option<String> {
        let changed = |room: usize| {
            let mut splices = Vec::new();
            self.compare((&self.draft.term, &self.draft.layout), new, room, &mut splices);
            Some(spliced(self.text, splices)).filter(|text| self.reads_as(text, new))
        };
        let has_comment = self.text.contains('%') || self.text.contains("/*");
        [usize::MAX, 6, 5, 4, 3, 2]
            .into_iter()
            .find_map(changed)
            .or_else(|| self.anew(new).filter(|_| !has_comment))
    }

    fn anew(&self, sentence: &Term) -> Option<String> {
        let text = match sentence.parts() {
            Some((neck @ (":-" | "-->"), [head, body])) => {
                format!("{} {neck}{}{}.", self.written(head), self.gap(), self.written_body(body))
            }
            _ => format!("{}.", self.written(sentence)),
        };
        self.reads_as(&text, sentence).then_some(text)
    }

    /// What stands before each goal of a body that is written anew.
    fn gap(&self) -> &str {
        if self.text.contains('\n') { "\n    " } else { " " }
    }

    fn written_body(&self, body: &Term) -> String {
        Vec::from_iter(body.conjuncts().into_iter().map(|goal| self.written(goal)))
            .join(&format!(",{}", self.gap()))
    }

    /// As the clause already has it, if it does.
    fn written(&self, term: &Term) -> String {
        let own = self.draft.layout.of(&self.draft.term, term).map(|span| &self.text[span.range()]);
        let is_named = |part: &Term| matches!(part, Term::Var(name) if name.contains('#'));
        let term = term.rewrite(|part| is_named(part).then(|| Term::var("_")));
        match (own.filter(|own| self.reads_as(own, &term)), term.parts()) {
            (Some(own), _)
                if !matches!(term.parts(), Some((";" | "->" | ",", [_, _]))) || own.starts_with('(') =>
            {
                own.to_owned()
            }
            (_, Some((";" | "->" | "*->" | "|", [_, _]))) => {
                format!("( {} )", display(&term, self.syntax, None))
            }
            (_, Some((",", [_, _]))) => format!("({})", display(&term, self.syntax, None)),
            (_, Some((CONS, [_, _]))) => write(
                &term,
                self.syntax,
                WriteOptions { quoted: true, spaced: true, ..WriteOptions::default() },
            ),
            _ => display(&term, self.syntax, None),
        }
    }

    fn compare(&self, (old, layout): Placed, new: &Term, room: usize, splices: &mut Vec<Splice>) {
        let (range, is_fine) = (layout.span().range(), layout.arg(0).span() != layout.span());
        let is_sequence = |term: &Term| signature(term) == Some((",", 2));
        let is_bracketed = self.text[range.clone()].starts_with('(')
            || !is_sequence(new)
            || is_sequence(old)
            || room > usize::MAX / 2;
        let is_list = |term: &Term| signature(term) == Some((CONS, 2));
        let shape = |list: &Term| (list.items_and_tail().0.len(), list.items().is_some());
        match (old.parts(), new.parts()) {
            _ if old == new => {}
            (_, Some((":-", [head, body])))
                if std::ptr::eq(old, &self.draft.term) && signature(old) != Some((":-", 2)) =>
            {
                self.compare((old, layout), head, room, splices);
                let goals = Vec::from_iter(body.conjuncts().into_iter().map(|goal| self.written(goal)));
                splices.push((range.end..range.end, format!(" :- {}", goals.join(", "))));
            }
            _ if room > 0 && (is_sequence(old) || is_sequence(new)) && is_bracketed => {
                self.compare_goals(&goals((old, layout)), &new.conjuncts(), room - 1, splices);
            }
            (Some((name, olds)), Some((other, news)))
                if room > 0 && is_fine && is_bracketed && olds.len() == news.len() && !olds.is_empty() =>
            {
                let first = layout.arg(0).span().range();
                if is_list(old) && (!is_list(new) || shape(old) != shape(new))
                    || (name != other && is_list(new))
                {
                    return splices.push((range, self.written(new)));
                } else if name != other {
                    let between = if first.start == range.start && olds.len() == 2 {
                        first.end..layout.arg(1).span().range().start
                    } else {
                        range.start..first.start
                    };
                    let Some(at) = self
                        .text
                        .get(between.clone())
                        .and_then(|text| text.find(name))
                        .filter(|_| olds == news)
                    else {
                        return splices.push((range, self.written(new)));
                    };
                    return splices
                        .push((between.start + at..between.start + at + name.len(), other.to_owned()));
                }
                for (place, (old_part, new_part)) in olds.iter().zip(news).enumerate() {
                    self.compare(
                        (old_part, layout.arg(place)),
                        new_part,
                        if is_list(old) { room } else { room - 1 },
                        splices,
                    );
                }
            }
            _ if *old == self.draft.rule.body => splices.push((range, self.written_body(new))),
            _ => splices.push((range, self.written(new))),
        }
    }

    fn compare_goals(&self, olds: &[Placed], news: &[&Term], room: usize, splices: &mut Vec<Splice>) {
        let span = |at: usize| olds[at].1.span().range();
        let same = olds.iter().zip(news).take_while(|(old, new)| old.0 == **new).count();
        let kept = olds[same..]
            .iter()
            .rev()
            .zip(news[same..].iter().rev())
            .take_while(|(old, new)| old.0 == **new)
            .count();
        let (old_end, new_end) = (olds.len() - kept, news.len() - kept);
        for at in same..old_end.min(new_end) {
            match olds.iter().any(|(old, _)| *old == news[at])
                || signature(olds[at].0) != signature(news[at]) && olds[at].0.args() != news[at].args()
            {
                true if olds[at].0 != news[at] => splices.push((span(at), self.written(news[at]))),
                _ => self.compare(olds[at], news[at], room, splices),
            }
        }
        let lead = |at: usize| self.text[..span(at).start].rsplit('\n').next().unwrap_or_default();
        let is_own_line = |at: usize| {
            lead(at).chars().all(|c| " \t(;->".contains(c)) && self.text[..span(at).start].contains('\n')
        };
        let gap = |at: usize| match is_own_line(at) {
            true => format!(",\n{}", lead(at).replace(|c: char| !c.is_whitespace(), " ")),
            false => ", ".to_owned(),
        };
        for new in news.get(old_end..new_end).unwrap_or_default() {
            splices.push(match olds.get(old_end) {
                Some(_) => (span(old_end).start..span(old_end).start, self.written(new) + &gap(old_end)),
                None => (span(old_end - 1).end..span(old_end - 1).end, gap(old_end - 1) + &self.written(new)),
            });
        }
        for at in new_end..old_end {
            let (from, to) = if old_end < olds.len() {
                (span(at).end, span(at + 1).start)
            } else {
                (span(at - 1).end, span(at).start)
            };
            let comma = from + self.text[from..to].find(',').unwrap_or(0);
            let is_bare = self.text[from..to].trim() == ",";
            splices.extend([
                (span(at), String::new()),
                (if is_bare { from..to } else { comma..comma + 1 }, String::new()),
            ]);
        }
    }
}
