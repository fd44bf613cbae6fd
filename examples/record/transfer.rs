//! Three banks in a ring pass money on, and log each event with a vector clock.
//!
//! Each bank counts what it has sent and received, so a snapshot shows the money in flight. Bank
//! `c` keeps incoming amounts in a byte, so it books too little of the one large transfer.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver, Sender};

use serde_json::{Value, json};

type Clock = BTreeMap<&'static str, u64>;
type Message = (i64, Clock);

/// Each bank, with the amounts that it sends to the next.
const BANKS: [(&str, [i64; 4]); 3] =
    [("a", [40, 75, 20, 60]), ("b", [15, 90, 300, 35]), ("c", [50, 10, 80, 25])];

pub fn log() -> String {
    let (mut senders, receivers): (Vec<_>, Vec<_>) = BANKS.iter().map(|_| mpsc::channel()).unzip();
    senders.rotate_left(1);
    let banks = BANKS.into_iter().zip(senders.into_iter().zip(receivers));
    let start =
        |((name, amounts), (next, inbox))| std::thread::spawn(move || bank(name, amounts, &next, &inbox));
    let threads: Vec<_> = banks.map(start).collect();
    threads.into_iter().map(|thread| thread.join().expect("no bank panics")).collect()
}

fn bank(name: &'static str, amounts: [i64; 4], next: &Sender<Message>, inbox: &Receiver<Message>) -> String {
    let (mut balance, mut sent, mut received) = (1000, 0, 0);
    let mut clock = Clock::from([(name, 0)]);
    let line = |clock: &Clock, event: String, variables: Value| {
        format!(
            "{}\n",
            json!({"schema": 1, "process": name, "clock": clock, "event": event, "variables": variables})
        )
    };
    let mut log =
        line(&clock, "open".into(), json!({"balance": balance, "sent": sent, "received": received}));
    for amount in amounts {
        *clock.entry(name).or_default() += 1;
        (balance, sent) = (balance - amount, sent + amount);
        next.send((amount, clock.clone())).expect("the next bank is open");
        log += &line(&clock, format!("send {amount}"), json!({"balance": balance, "sent": sent}));

        let (amount, theirs) = inbox.recv().expect("the bank before sends as often as this one");
        for (process, time) in theirs {
            clock.entry(process).and_modify(|known| *known = time.max(*known)).or_insert(time);
        }
        *clock.entry(name).or_default() += 1;
        balance += if name == "c" { i64::from(amount as u8) } else { amount };
        received += amount;
        log += &line(&clock, format!("receive {amount}"), json!({"balance": balance, "received": received}));
    }
    log
}
