//! Makes Scryer stoppable. It shares a thread with its parent, so each of its loops must call out now and then.

use anyhow::{Context, Result, ensure};
use walrus::ir::{BinaryOp, Instr, InstrLocId, InstrSeqId, Loop, UnaryOp, Value, Visitor, dfs_in_order};
use walrus::{ConstExpr, ImportKind, Module, ValType};

/// About a millisecond of work.
const TURNS_BETWEEN_POLLS: i32 = 100_000;

#[derive(Default)]
struct LoopBodies(Vec<InstrSeqId>);

impl Visitor<'_> for LoopBodies {
    fn visit_instr(&mut self, instruction: &Instr, _: &InstrLocId) {
        if let Instr::Loop(Loop { seq }) = instruction {
            self.0.push(*seq);
        }
    }
}

/// Has every loop of Scryer count its turns, and call the imported `poll` after so many. That may throw.
pub fn add_polls(module: &mut Module) -> Result<()> {
    let poll = module.imports.iter().find_map(|import| match import.kind {
        ImportKind::Function(function) if import.name.starts_with("__wbg_poll_") => Some(function),
        _ => None,
    });
    let poll = poll.context("the module does not import poll")?;
    let countdown = module.globals.add_local(ValType::I32, true, false, ConstExpr::Value(Value::I32(0)));
    let is_scryers = |name: &Option<String>| name.as_ref().is_some_and(|name| name.contains("scryer_prolog"));
    let functions =
        Vec::from_iter(module.funcs.iter().filter(|function| is_scryers(&function.name)).map(|f| f.id()));
    ensure!(!functions.is_empty(), "the module has no names for its functions");
    for id in functions {
        let walrus::FunctionKind::Local(function) = &mut module.funcs.get_mut(id).kind else { continue };
        let mut loops = LoopBodies::default();
        dfs_in_order(&mut loops, function, function.entry_block());
        for body in loops.0 {
            function.builder_mut().instr_seq(body).block_at(0, None, |count| {
                count.global_get(countdown).unop(UnaryOp::I32Eqz).if_else(
                    None,
                    |due| _ = due.i32_const(TURNS_BETWEEN_POLLS).global_set(countdown).call(poll),
                    |_| {},
                );
                count.global_get(countdown).i32_const(1).binop(BinaryOp::I32Sub).global_set(countdown);
            });
        }
    }
    Ok(())
}
