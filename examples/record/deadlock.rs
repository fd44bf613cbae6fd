//! Three threads, of which two take the same two locks in opposite orders.
//!
//! Barriers bring about the unlucky timing on every run. A thread that would block says so and
//! gives up, so that the run ends and can be written down.

use std::sync::{Barrier, Mutex};

use super::tracer::Tracer;

/// Each thread, with the locks it needs in the order it takes them. `c` is only a victim.
const THREADS: [(&str, [&str; 2]); 3] =
    [("a", ["left", "right"]), ("b", ["right", "left"]), ("c", ["log", "left"])];

pub fn graph() -> String {
    let locks = ["left", "right", "log"].map(|name| (name, Mutex::new(())));
    let lock = |name| &locks.iter().find(|(known, _)| *known == name).expect("a lock of that name").1;
    let barrier = Barrier::new(THREADS.len());
    let take_locks = |names: [&'static str; 2]| {
        let attempts = names.map(|name| {
            let guard = lock(name).try_lock().ok();
            barrier.wait();
            (name, guard)
        });
        attempts.map(|(name, guard)| (name, guard.is_some()))
    };
    let histories = std::thread::scope(|scope| {
        let threads = THREADS.map(|(_, names)| scope.spawn(move || take_locks(names)));
        threads.map(|thread| thread.join().expect("no thread panics"))
    });

    let mut run = Tracer::new();
    let mut results = Vec::new();
    for ((thread, _), history) in THREADS.into_iter().zip(histories) {
        let mut previous = "start".to_owned();
        for (name, taken) in history {
            previous = run.begin(&format!("{thread}: lock({name})"), Some(&previous));
            let variable = format!("{thread}_{}", if taken { "holds" } else { "waits" });
            run.set(&variable, name);
            results.push(variable);
        }
    }
    run.finish(&results.iter().map(String::as_str).collect::<Vec<_>>())
}
