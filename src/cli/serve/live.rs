//! All that the page is about: the program, its last query, and the diagnosis of that.

use super::Opening;
use super::action::Action;
use super::board::Board;
use super::files::Files;
use super::fixing::Fixing;
use super::inquiry::Inquiry;
use super::lessons::LESSONS;
use super::run::Run;
use super::transcript::Entry;
use crate::cli::advisers::Advisers;
use crate::cli::loading::Flags;
use crate::cli::mending::Mending;
use crate::cli::{Failure, pictures};
use crate::diagnose::Session;
use crate::oracle::Oracles;
use crate::prune::{Verdict, strategy};
use crate::report::{left_out, live};
use crate::runtime::attention;
use crate::runtime::engine::Engine;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::Arc;

pub struct Live {
    board: Arc<Board>,
    advisers: Advisers,
    flags: Flags,
    /// The answers in them last as long as the server, whatever becomes of the program.
    oracles: Oracles,
    files: Files,
    /// Or why the files do not load.
    engine: Result<Engine, String>,
    query: String,
    run: Option<Run>,
    inquiry: Option<Inquiry>,
    /// Why the last action was not carried out.
    notice: Option<String>,
    /// The replies to the question that waits for which nothing has been fetched yet.
    unprepared: Vec<Verdict>,
    classroom: Option<Classroom>,
}

/// The lessons are copied into a folder of their own, which is the working directory while it lasts.
struct Classroom {
    before: PathBuf,
    is_choosing: bool,
    _folder: tempfile::TempDir,
}

impl Drop for Classroom {
    fn drop(&mut self) {
        let _ = std::env::set_current_dir(&self.before);
    }
}

impl Live {
    pub fn open(
        Opening { files, typed, query, advisers, mut flags }: Opening,
        board: Arc<Board>,
    ) -> Result<Live, Failure> {
        flags.keep_going = true;
        let mut classroom = None;
        if files.is_empty() && typed.is_empty() {
            if advisers.files().next().is_some() {
                return Err(Failure("name the program too: the lessons are for a person to answer".into()));
            }
            let (before, folder) =
                (std::env::current_dir()?, tempfile::Builder::new().prefix("cutset-").tempdir()?);
            std::env::set_current_dir(folder.path())?;
            classroom = Some(Classroom { before, is_choosing: true, _folder: folder });
        }
        let (files, oracles) =
            (Files::open(&files, &typed, flags.load_options())?, advisers.oracles(&flags)?);
        let (engine, (run, inquiry, notice, unprepared)) = (Err(String::new()), Default::default());
        let mut live = Live {
            board,
            advisers,
            flags,
            oracles,
            files,
            engine,
            query,
            run,
            inquiry,
            notice,
            unprepared,
            classroom,
        };
        live.files.refresh(live.flags.load_options());
        live.load(None);
        Ok(live)
    }

    /// `news` says why it is loaded again.
    fn load(&mut self, news: Option<String>) {
        let board = self.board.clone();
        let note = |text: String| board.change().transcript.push(Entry::Note(text));
        (self.run, self.inquiry) = (None, None);
        board.change().transcript.clear();
        board.change().texts = self.files.texts();
        news.into_iter().for_each(note);
        self.engine =
            self.files.load(self.flags.load_options()).map_err(|failure| failure.0).map(|program| {
                let (engine, warnings) = self.flags.engine(Arc::new(program), board.output(), board.input());
                let program = engine.program();
                let placeless = program.warnings.iter().filter(|warning| warning.span.is_none());
                placeless.chain(&warnings).for_each(|warning| note(warning.render(&program.sources, false)));
                engine
            });
    }

    pub fn follow_files(&mut self) {
        if self.files.refresh(self.flags.load_options()) {
            self.notice = None;
            self.load(Some("A file has changed, so the program has been loaded again.".into()));
            self.publish(true);
        }
    }

    pub fn act(&mut self, action: Action) {
        self.notice = self.carry_out(action).err().map(|failure| failure.0);
        self.board.read().is_stopping = false;
        attention::take_interrupt();
        self.publish(true);
        let mut pinned = self.board.change();
        (pinned.busy_since, pinned.is_stopping) = (None, false);
    }

    fn carry_out(&mut self, action: Action) -> Result<(), Failure> {
        let options = self.flags.load_options();
        if self.files.refresh(options) {
            self.load(Some("A file has changed, so the program has been loaded again.".into()));
        }
        let news = match action {
            Action::Lesson(number) => return self.open_lesson(number),
            Action::Save { name, stamp, text } => {
                self.files.save(&name, &stamp, &text).map(|()| format!("Saved {name}."))?
            }
            Action::Apply(number) => {
                let fixing = self.inquiry.as_ref().and_then(|inquiry| inquiry.fixing.as_ref());
                let change = fixing.ok_or(Failure("There is no such fix.".into()))?.apply(number)?;
                format!("The fix is written. Run the query again to see what it does now.\n{change}")
            }
            action => return self.use_program(action),
        };
        self.files.refresh(options);
        self.load(Some(news));
        Ok(())
    }

    fn open_lesson(&mut self, number: Option<usize>) -> Result<(), Failure> {
        let classroom = self.classroom.as_mut().ok_or(Failure("There are no lessons here.".into()))?;
        let lesson = number.and_then(|number| LESSONS.get(number));
        classroom.is_choosing = lesson.is_none();
        let Some(lesson) = lesson else { return Ok(()) };
        std::fs::write(lesson.file, lesson.text)?;
        self.files = Files::open(&[lesson.file.into()], "", self.flags.load_options())?;
        self.files.refresh(self.flags.load_options());
        (self.query, self.oracles) = (lesson.query.into(), Oracles::default());
        self.board.change().transcript.hint = lesson.hint;
        self.load(None);
        Ok(())
    }

    fn use_program(&mut self, action: Action) -> Result<(), Failure> {
        let (board, engine) = (&*self.board, self.engine.as_mut().map_err(|reason| Failure(reason.clone()))?);
        let session = match (action, &mut self.run, &mut self.inquiry) {
            (Action::Run(text), ..) => {
                self.run = Some(Run::begin(&text, engine, self.flags.max_steps.is_some(), board)?);
                self.query = text;
                None
            }
            (action @ (Action::More | Action::All), Some(run), None) => {
                run.go_on(
                    if matches!(action, Action::All) { engine.limits.answers } else { 1 },
                    engine,
                    board,
                );
                return Ok(());
            }
            (Action::Debug { symptom, line }, Some(run), _) => {
                if symptom == "missing" {
                    run.go_on(engine.limits.answers, engine, board);
                }
                let seen = run.close(engine);
                if symptom == "missing" && !seen.has_all_answers() {
                    return Err(Failure(
                        "The query did not come to its end. Run it with the missing answer filled in.".into(),
                    ));
                }
                let symptoms = vec![seen.symptom(engine, &symptom)?];
                Some(
                    Session::of_symptoms(symptoms, &self.advisers.strategy)
                        .marked(line.map(|line| vec![line])),
                )
            }
            (Action::Leave, ..) => None,
            (Action::Strategy(name), _, inquiry) if strategy::NAMES.contains(&&*name) => {
                self.advisers.strategy = name;
                inquiry.as_ref().and_then(|own| own.session.anew(&self.advisers.strategy))
            }
            (Action::Restart, _, Some(inquiry)) => {
                self.oracles = self.advisers.oracles(&self.flags)?;
                inquiry.session.anew(&self.advisers.strategy)
            }
            (action, _, Some(inquiry)) => {
                self.unprepared = vec![Verdict::Wrong, Verdict::Correct];
                return inquiry.act(action, engine, &mut self.oracles);
            }
            _ => return Err(Failure("Run a query first.".into())),
        };
        self.inquiry = session.map(|session| Inquiry::begin(session, engine, &mut self.oracles));
        self.unprepared = vec![Verdict::Wrong, Verdict::Correct];
        Ok(())
    }

    /// Does a piece of what the person is likely to want next, and tells whether there was any.
    pub fn use_spare_time(&mut self) -> bool {
        let (Ok(engine), Some(inquiry)) = (&mut self.engine, &mut self.inquiry) else { return false };
        if inquiry.question.is_some() {
            let verdict = self.unprepared.pop().filter(|_| engine.steps() >= crate::cli::dialogue::LONG_RUN);
            return verdict
                .and_then(|verdict| self.board.muse(|| inquiry.session.prepare(verdict, engine)))
                .is_some();
        }
        let Inquiry { session, fixing, is_complete, .. } = inquiry;
        let has_news = match fixing {
            _ if !*is_complete => {
                let conclude = || {
                    Mending::conclude(
                        session,
                        engine,
                        &mut self.oracles,
                        &self.files.typed,
                        (&self.advisers, &self.flags),
                    )
                };
                let mending = self.board.muse(conclude);
                *is_complete = mending.is_some();
                *fixing =
                    mending.flatten().map(|mending| Fixing { mending, round: None, is_explained: true });
                *is_complete
            }
            Some(fixing) if !fixing.is_explained => {
                fixing.is_explained =
                    self.board.muse(|| fixing.mending.explain(&mut session.report)).is_some();
                fixing.is_explained
            }
            Some(fixing) if fixing.round.is_none() && !fixing.mending.lacks_answer => {
                fixing.round = self.board.muse(|| fixing.mending.round());
                fixing.round.is_some()
            }
            _ => false,
        };
        if has_news {
            self.publish(false);
        }
        has_news
    }

    /// Pins what the page is to show. After `a_turn`, a click on what it showed before is refused.
    pub fn publish(&mut self, a_turn: bool) {
        let program = self.engine.as_ref().ok().map(|engine| engine.program().clone());
        let is_choosing = self.classroom.as_ref().is_some_and(|own| own.is_choosing);
        let trouble = match &self.engine {
            Ok(engine) if engine.program().left_out.is_empty() => None,
            Ok(engine) => Some(left_out::summary(engine.program())),
            Err(reason) => Some(reason.clone()),
        };
        let mut view = json!({
            "phase": "query", "query": self.query, "strategy": self.advisers.strategy, "dialogue": "", "race": "",
            "has_lessons": self.classroom.is_some(), "lessons": "", "notice": self.notice, "trouble": trouble,
            "place": null, "sight": null,
        });
        let mut underlined = None;
        if is_choosing {
            (view["phase"], view["lessons"]) =
                ("lessons".into(), live::panel("lessons", &json!({"lessons": LESSONS})).into());
        } else if let (Ok(engine), Some(inquiry), Some(program)) =
            (&mut self.engine, &mut self.inquiry, &program)
        {
            view["phase"] = if inquiry.question.is_some() { "question" } else { "verdict" }.into();
            (view["dialogue"], view["race"]) = (inquiry.panel(engine).into(), inquiry.race(engine).into());
            match inquiry.sight.draw(&inquiry.session, inquiry.question.as_ref(), engine) {
                Ok(sight) => view["sight"] = sight,
                Err(ending) => view["trouble"] = pictures::unrecorded(&ending, program).0.into(),
            }
            underlined = inquiry.underlined(program);
            let span =
                inquiry.clauses(program).or(underlined.as_ref().and_then(|(all, _)| all.first().copied()));
            view["place"] = span.map_or(Value::Null, |span| {
                let (file, lines) =
                    (self.files.number(program.sources.path(span)), program.sources.lines(&[span]));
                file.map(|file| json!({"file": file, "first": lines.first(), "last": lines.last()})).into()
            });
        }
        view["files"] = self.files.listings(program.as_deref(), underlined.as_ref()).into();
        let choices =
            self.run.as_ref().zip(self.engine.as_ref().ok()).map(|(run, engine)| run.choices(engine));
        let mut pinned = self.board.change();
        (pinned.view, pinned.transcript.run) = (view, choices.unwrap_or_default());
        pinned.turn += u64::from(a_turn);
    }
}
