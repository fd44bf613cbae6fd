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
            // What goes wrong here will do so again, if it is ever needed.
            let _ = self.fetch_next(pruner, (nodes, verdict), &mut recorder);
        }
    }

    fn fetch_next(
        &self,
        now: &Pruner,
        (nodes, verdict): (&[usize], Verdict),
        recorder: &mut Recorder,
    ) -> Recorded<()> {
        let open = |recorder: &mut Recorder, case: SuspectTree| {
            Pruner::new(recorder, case, &self.strategy, now.tested(), false)
        };
        let mut then = open(recorder, now.case.clone());
        then.resume(&now.close(recorder, &self.trust, false).verdicts, now.position(&[]));
        then.judge(nodes, verdict);
        let mut next = then.choose(recorder, &self.trust);
        if next.is_none() && then.has_culprit() && then.case.tree.is_stub(then.wrong()) {
            let closer = recorder.expand(&then.case.tree, then.wrong(), false)?;
            then = open(recorder, SuspectTree::of(closer));
            then.apply_trust(recorder, &self.trust);
            next = then.choose(recorder, &self.trust);
        }
        let tree = &then.case.tree;
        recorder.labels(tree, &instance::shown_with(tree, &next.unwrap_or_default())).map(drop)
    }
}
