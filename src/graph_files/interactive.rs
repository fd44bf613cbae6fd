//! The person as an oracle: an edge at a time under a local anomaly, and a state at a time under a
//! global one. No answer is ever assumed: when input ends, so does the inquiry.

use std::io::{BufRead, Write};

use super::{Kind, LabelledRun, counted, printable};
use crate::graph::Edge;
use crate::prune::{Finding, Oracle, State, Verdict};

/// How many labels of a state are shown before the person asks for all.
const SCREENFUL: usize = 30;

const EDGE_HELP: &str = "     y, yes      it is as it should be
     n, no       it is wrong
     s, skip     ask something else, and come back only if needed
     d, unknown  don't know
     a, all      show the whole state
     u, undo     take back the last answer
     q, quit     stop, and list the suspects left";

const STATE_HELP: &str = "     y, yes      these labels show nothing amiss
     n, no       they cannot all hold at once
     wrong EDGE  this one label is wrong by itself
     d, unknown  don't know
     a, all      show the whole state
     u, undo     take back the last answer
     q, quit     stop, and list the suspects left";

/// Why the person left a state unexamined.
pub enum Interruption {
    /// The pruning must start again. The answers that stand are then given back unasked.
    Undo,
    Ended(&'static str),
}

#[derive(Clone, Copy)]
enum Answer {
    Verdict(Verdict),
    WrongEdge(Edge),
}

pub struct InteractiveOracle<'a> {
    trace: &'a LabelledRun,
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
    /// Whether answers must be written out, because no terminal shows them as they are typed.
    echo: bool,
    answers: Vec<Answer>,
    /// How many of the answers the present pruning has been given.
    given: usize,
    /// Why there are no more answers, once those about a half-examined state have been handed over.
    ended: Option<&'static str>,
}

impl<'a> InteractiveOracle<'a> {
    pub fn new(
        trace: &'a LabelledRun,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
        echo: bool,
    ) -> Self {
        Self { trace, input, output, echo, answers: Vec::new(), given: 0, ended: None }
    }

    fn say(&mut self, text: &str) -> Result<(), Interruption> {
        let written = self.output.write_all(text.as_bytes()).and_then(|()| self.output.flush());
        written.map_err(|_| Interruption::Ended("the questions could not be shown"))
    }

    fn read(&mut self) -> Result<String, Interruption> {
        self.say("   > ")?;
        let mut line = Vec::new();
        if !matches!(self.input.read_until(b'\n', &mut line), Ok(1..)) {
            self.say("\n")?;
            return Err(Interruption::Ended("the input ended"));
        }
        let line = String::from_utf8_lossy(&line).trim().to_owned();
        if self.echo {
            self.say(&format!("{}\n", printable(&line)))?;
        }
        Ok(line)
    }

    fn ask(&mut self, question: &str, state: &State<'_>) -> Result<Answer, Interruption> {
        if self.given == self.answers.len() {
            self.say(&format!("{}. {question}", self.given + 1))?;
            let answer = self.listen(state)?;
            self.answers.push(answer);
        }
        self.given += 1;
        Ok(self.answers[self.given - 1])
    }

    fn listen(&mut self, state: &State<'_>) -> Result<Answer, Interruption> {
        let about_an_edge = !state.unjudged().is_empty();
        loop {
            let line = self.read()?;
            let verdict = match line.to_lowercase().as_str() {
                "y" | "yes" => Verdict::Correct,
                "n" | "no" => Verdict::Wrong,
                "s" | "skip" if about_an_edge => Verdict::Skip,
                "d" | "unknown" => Verdict::Unknown,
                "q" | "quit" => return Err(Interruption::Ended("you stopped")),
                "u" | "undo" if self.answers.pop().is_some() => {
                    self.given = 0;
                    return Err(Interruption::Undo);
                }
                word => {
                    let id = line.strip_prefix("wrong ").filter(|_| !about_an_edge).map(str::trim);
                    let named = |&edge: &Edge| Some(self.trace.edge(edge).id.as_str()) == id;
                    if let Some(edge) = state.edges().into_iter().find(named) {
                        return Ok(Answer::WrongEdge(edge));
                    }
                    let reply = match word {
                        "a" | "all" => self.list(&state.edges(), usize::MAX),
                        "u" | "undo" => "     There is no answer to take back.\n".into(),
                        _ if id.is_some() => "     This state has no such edge.\n".into(),
                        _ => format!("{}\n", if about_an_edge { EDGE_HELP } else { STATE_HELP }),
                    };
                    self.say(&reply)?;
                    continue;
                }
            };
            return Ok(Answer::Verdict(verdict));
        }
    }

    fn list(&self, edges: &[Edge], most: usize) -> String {
        let mut lines = self.trace.show_edges(&edges[..edges.len().min(most)]);
        if edges.len() > most {
            lines.push(format!("and {} more (`all` shows them)", edges.len() - most));
        }
        lines.iter().map(|line| format!("     {line}\n")).collect()
    }

    /// What has been said of the same call with the same result.
    fn known<'s>(&self, state: &'s State<'_>, label: &str) -> Option<&'s (Edge, Verdict)> {
        let definite = state
            .pruning()
            .verdicts()
            .iter()
            .filter(|own| matches!(own.1, Verdict::Correct | Verdict::Wrong));
        definite
            .filter(|own| self.trace.edge(own.0).kind == Kind::Data)
            .find(|own| self.trace.show_label(own.0) == label)
    }

    fn examine_edges(&mut self, state: &State<'_>) -> Result<Finding, Interruption> {
        let (trace, graph) = (self.trace, &self.trace.graph);
        let left = counted(state.pruning().suspect_count(), "suspect");
        let mut verdicts = Vec::new();
        for &edge in state.unjudged() {
            let (from, to) = (trace.show_vertex(graph.source(edge)), trace.show_vertex(graph.target(edge)));
            let question = match trace.edge(edge).kind {
                // It says only that the program was started.
                Kind::Control if graph.source(edge) == graph.root() => {
                    verdicts.push((edge, Verdict::Correct));
                    continue;
                }
                Kind::Control => {
                    format!("Should this have run?  {to}    [{left}]\n     because of  {from}\n")
                }
                Kind::Data if trace.is_call_tree() => {
                    let label = trace.show_label(edge);
                    if let Some(&(_, verdict)) = self.known(state, &label) {
                        verdicts.push((edge, verdict));
                        continue;
                    }
                    format!("Is this right?  {label}    [{left}]\n")
                }
                Kind::Data => {
                    let label = trace.show_label(edge);
                    format!("Is this right?  {label}    [{left}]\n     from  {from}\n     to    {to}\n")
                }
            };
            let verdict = match self.ask(&question, state) {
                Ok(Answer::Verdict(verdict)) => verdict,
                Ok(Answer::WrongEdge(_)) => Verdict::Wrong,
                Err(Interruption::Ended(reason)) if !verdicts.is_empty() => {
                    self.ended = Some(reason);
                    break;
                }
                Err(interruption) => return Err(interruption),
            };
            verdicts.push((edge, verdict));
            if verdict == Verdict::Wrong {
                break;
            }
        }
        Ok(Finding::Edges(verdicts))
    }

    fn examine_state(&mut self, state: &State<'_>) -> Result<Finding, Interruption> {
        let trace = self.trace;
        let mut edges = state.edges();
        let mut question = format!(
            "Could this state be right?    [{}]\n",
            counted(state.pruning().suspect_count(), "suspect")
        );
        // A log's control edges are only the order of its events.
        let has_meaning = |&edge: &Edge| !trace.is_log || trace.edge(edge).kind == Kind::Data;
        edges.retain(has_meaning);
        if state.step().is_none() {
            let erroneous = state.pruning().erroneous();
            let whole = erroneous.edges(&trace.graph).filter(has_meaning);
            let left_out: Vec<Edge> = whole.filter(|edge| edges.binary_search(edge).is_err()).collect();
            let without = match left_out[..] {
                [] => return Ok(Finding::Violated),
                [edge] => trace.show_label(edge),
                _ => counted(left_out.len(), "label"),
            };
            question = format!("Could this much of the state be right?    [without {without}]\n");
        }
        if edges.is_empty() {
            return Ok(Finding::Sound);
        }
        Ok(match self.ask(&(question + &self.list(&edges, SCREENFUL)), state)? {
            Answer::Verdict(Verdict::Correct) => Finding::Sound,
            Answer::WrongEdge(edge) if !trace.is_log && state.step().is_some() => {
                Finding::Edges(vec![(edge, Verdict::Wrong)])
            }
            Answer::Verdict(Verdict::Wrong) | Answer::WrongEdge(_) => Finding::Violated,
            Answer::Verdict(_) => Finding::Unknown,
        })
    }
}

impl Oracle for InteractiveOracle<'_> {
    type Error = Interruption;

    fn examine(&mut self, state: &State<'_>) -> Result<Finding, Interruption> {
        if let Some(reason) = self.ended {
            return Err(Interruption::Ended(reason));
        }
        if state.unjudged().is_empty() { self.examine_state(state) } else { self.examine_edges(state) }
    }
}
