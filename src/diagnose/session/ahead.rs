//! Recording ahead of a reply. It only fills the recordings, and leaves the session as it is.

use super::{Session, SessionState};
use crate::diagnose::instance;
use crate::diagnose::phase::Pruner;
use crate::diagnose::suspect_tree::SuspectTree;
use crate::prune::Verdict;
use crate::record::{Recorded, Recorder};
use crate::runtime::engine::Engine;

impl Session {
    /// Fetches what the next question will need, if the one that waits gets `verdict`.
    pub fn prepare(&self, verdict: Verdict, engine: &mut Engine) {
        if let (SessionState::Pruning(pruner), Some((_, nodes)), Some(mut recorder)) =
            (&self.stage, &self.waiting, self.recorder(engine))
        {
            // Ignore an error: it will happen again if the label is ever needed.
            let _ = self.fetch_next(pruner, (nodes, verdict), &mut recorder);
        }
    }

    fn fetch_next(
        &self,
        current: &Pruner,
        (nodes, verdict): (&[usize], Verdict),
        recorder: &mut Recorder,
    ) -> Recorded<()> {
        let open = |recorder: &mut Recorder, tree| {
            Pruner::new(recorder, tree, &self.strategy, current.tested(), false)
        };
        let mut ahead = open(recorder, current.suspect_tree.clone());
        ahead.resume(&current.close(recorder, &self.trust, false).verdicts, current.position(&[]));
        ahead.judge(nodes, verdict);
        let mut next = ahead.choose(recorder, &self.trust);
        if next.is_none() && ahead.has_culprit() && ahead.suspect_tree.tree.is_stub(ahead.wrong()) {
            let expanded = recorder.expand(&ahead.suspect_tree.tree, ahead.wrong(), false)?;
            ahead = open(recorder, SuspectTree::of(expanded));
            ahead.apply_trust(recorder, &self.trust);
            next = ahead.choose(recorder, &self.trust);
        }
        let tree = &ahead.suspect_tree.tree;
        recorder.labels(tree, &instance::shown_with(tree, &next.unwrap_or_default())).map(drop)
    }
}
