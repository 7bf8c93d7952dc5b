//! Lowers the instructions of one function.
//!
//! A `try` becomes two blocks. The outer one takes its label, and the inner one is left by a branch
//! when something is thrown. The handlers follow it. The whole function lies in such a block too,
//! after which it returns zeros.

use wasm_encoder::reencode::Reencode;
use wasm_encoder::{BlockType, Encode, Function, HeapType, Instruction as I, ValType};
use wasmparser::{Catch, FuncType, FunctionBody, Operator};

use super::{Helper, Lowering, Result};

enum Kind {
    Plain,
    /// The part of a `try` or a `try_table` whose exceptions are caught, or a function's body.
    Guarded(Vec<Catch>),
    /// A legacy handler, with the local that holds its exception.
    Handler(u32),
}

/// A block of the original.
struct Frame {
    kind: Kind,
    /// How many blocks of the output lie around the one that has its label.
    level: u32,
    /// The same for the nearest guarded frame, which may be this one.
    guard: u32,
}

struct Body<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    code: Vec<u8>,
    frames: Vec<Frame>,
    /// How many blocks of the output are open, the function's own among them.
    level: u32,
    first_spare_local: u32,
    spare_locals: u32,
}

pub(super) fn lower(
    lowering: &mut Lowering<'_>,
    ty: &FuncType,
    original: &FunctionBody<'_>,
) -> Result<Function> {
    let mut locals = Vec::new();
    for group in original.get_locals_reader()? {
        let (count, ty) = group?;
        locals.push((count, lowering.val_type(ty)?));
    }
    let results = lowering.val_types(ty.results())?;
    let first_spare_local = ty.params().len() as u32 + locals.iter().map(|it| it.0).sum::<u32>();
    let frames = vec![Frame { kind: Kind::Guarded(Vec::new()), level: 0, guard: 0 }];
    let mut body =
        Body { lowering, code: Vec::new(), frames, level: 1, first_spare_local, spare_locals: 0 };
    body.open(I::Block(BlockType::Empty));
    for operator in original.get_operators_reader()? {
        body.operator(operator?)?;
    }
    for ty in results {
        body.emit([match ty {
            ValType::I32 => I::I32Const(0),
            ValType::I64 => I::I64Const(0),
            ValType::F32 => I::F32Const(0.0),
            ValType::F64 => I::F64Const(0.0),
            ValType::V128 => I::V128Const(0),
            ValType::Ref(reference) => I::RefNull(reference.heap_type),
        }]);
    }
    body.emit([I::End]);
    locals.push((body.spare_locals, ValType::EXTERNREF));
    let mut function = Function::new(locals);
    function.raw(body.code);
    Ok(function)
}

impl Body<'_, '_> {
    fn emit<const N: usize>(&mut self, instructions: [I<'_>; N]) {
        instructions.iter().for_each(|instruction| instruction.encode(&mut self.code));
    }

    fn open(&mut self, block: I<'_>) {
        self.emit([block]);
        self.level += 1;
    }

    fn close(&mut self) {
        self.emit([I::End]);
        self.level -= 1;
    }

    fn depth_of(&self, level: u32) -> u32 {
        self.level - 1 - level
    }

    fn frame(&self, depth: u32) -> &Frame {
        &self.frames[self.frames.len() - 1 - depth as usize]
    }

    fn label(&self, depth: u32) -> u32 {
        self.depth_of(self.frame(depth).level)
    }

    /// The label that leads to the nearest handlers, past so many frames.
    fn handlers(&self, skipped: u32) -> u32 {
        self.depth_of(self.frame(skipped).guard + 1)
    }

    fn call(&mut self, call: I<'_>) {
        self.emit([call, I::GlobalGet(self.lowering.is_unwinding()), I::BrIf(self.handlers(0))]);
    }

    /// Throws the exception that is on the stack.
    fn throw(&mut self) {
        let (thrown, is_unwinding) = (self.lowering.thrown(), self.lowering.is_unwinding());
        let handlers = self.handlers(0);
        self.emit([
            I::GlobalSet(thrown),
            I::I32Const(1),
            I::GlobalSet(is_unwinding),
            I::Br(handlers),
        ]);
    }

    /// Moves the exception to a local that no handler around this one is using.
    fn catch(&mut self) -> u32 {
        let in_use = self.frames.iter().filter(|it| matches!(it.kind, Kind::Handler(_))).count();
        self.spare_locals = self.spare_locals.max(in_use as u32 + 1);
        let local = self.first_spare_local + in_use as u32;
        let (thrown, is_unwinding) = (self.lowering.thrown(), self.lowering.is_unwinding());
        self.emit([I::GlobalGet(thrown), I::LocalSet(local), I::RefNull(HeapType::EXTERN)]);
        self.emit([I::GlobalSet(thrown), I::I32Const(0), I::GlobalSet(is_unwinding)]);
        local
    }

    /// Opens a block that runs if the exception has this tag, and begins with its values.
    fn open_handler(&mut self, tag: Option<u32>, exception: u32) {
        let Some(tag) = tag else { return self.open(I::Block(BlockType::Empty)) };
        self.emit([I::LocalGet(exception)]);
        self.call(I::Call(self.lowering.helper(tag, Helper::Matches)));
        self.open(I::If(BlockType::Empty));
        self.emit([I::LocalGet(exception)]);
        self.call(I::Call(self.lowering.helper(tag, Helper::Unpack)));
    }

    fn open_plain(&mut self, block: I<'_>) {
        self.frames.push(Frame {
            kind: Kind::Plain,
            level: self.level,
            guard: self.frame(0).guard,
        });
        self.open(block);
    }

    fn open_guarded(&mut self, ty: wasmparser::BlockType, catches: Vec<Catch>) -> Result<()> {
        self.frames.push(Frame {
            kind: Kind::Guarded(catches),
            level: self.level,
            guard: self.level,
        });
        let outer = self.lowering.block_type(ty)?;
        self.open(I::Block(outer));
        self.open(I::Block(match outer {
            BlockType::FunctionType(ty) => {
                BlockType::FunctionType(self.lowering.without_results(ty))
            }
            _ => BlockType::Empty,
        }));
        Ok(())
    }

    /// Ends the innermost frame's own code. What follows is reached only by an exception.
    fn leave(&mut self) -> Frame {
        let frame = self.frames.pop().expect("the function is valid");
        if !matches!(frame.kind, Kind::Plain) {
            self.emit([I::Br(self.depth_of(frame.level))]);
            self.close();
        }
        frame
    }

    fn begin_legacy_handler(&mut self, tag: Option<u32>) {
        let Frame { kind, level, .. } = self.leave();
        let exception = if let Kind::Handler(local) = kind { local } else { self.catch() };
        self.frames.push(Frame {
            kind: Kind::Handler(exception),
            level,
            guard: self.frame(0).guard,
        });
        self.open_handler(tag, exception);
    }

    fn end(&mut self) {
        match self.leave().kind {
            Kind::Plain => {}
            Kind::Guarded(_) if self.frames.is_empty() => return,
            Kind::Guarded(catches) => {
                let exception = self.catch();
                for catch in catches {
                    let (Catch::One { label, .. }
                    | Catch::OneRef { label, .. }
                    | Catch::All { label }
                    | Catch::AllRef { label }) = catch;
                    let tag = match catch {
                        Catch::One { tag, .. } | Catch::OneRef { tag, .. } => Some(tag),
                        _ => None,
                    };
                    self.open_handler(tag, exception);
                    if matches!(catch, Catch::OneRef { .. } | Catch::AllRef { .. }) {
                        self.emit([I::LocalGet(exception)]);
                    }
                    self.emit([I::Br(self.label(label))]);
                    self.close();
                }
                self.rethrow(exception);
            }
            Kind::Handler(exception) => self.rethrow(exception),
        }
        self.close();
    }

    fn rethrow(&mut self, exception: u32) {
        self.emit([I::LocalGet(exception)]);
        self.throw();
    }

    fn operator(&mut self, operator: Operator<'_>) -> Result<()> {
        match operator {
            Operator::Block { .. } | Operator::Loop { .. } | Operator::If { .. } => {
                let block = self.lowering.instruction(operator)?;
                self.open_plain(block);
            }
            Operator::End => self.end(),
            Operator::Br { relative_depth } => self.emit([I::Br(self.label(relative_depth))]),
            Operator::BrIf { relative_depth } => self.emit([I::BrIf(self.label(relative_depth))]),
            Operator::BrTable { targets } => {
                let labels = targets.targets().map(|depth| Ok(self.label(depth?)));
                let labels = labels.collect::<Result<Vec<_>>>()?;
                self.emit([I::BrTable(labels.into(), self.label(targets.default()))]);
            }
            Operator::Call { .. } | Operator::CallIndirect { .. } => {
                let call = self.lowering.instruction(operator)?;
                self.call(call);
            }
            Operator::Try { blockty } => self.open_guarded(blockty, Vec::new())?,
            Operator::TryTable { try_table } => {
                self.open_guarded(try_table.ty, try_table.catches)?
            }
            Operator::Catch { tag_index } => self.begin_legacy_handler(Some(tag_index)),
            Operator::CatchAll => self.begin_legacy_handler(None),
            Operator::Delegate { relative_depth } => {
                self.leave();
                self.emit([I::Br(self.handlers(relative_depth))]);
                self.close();
            }
            Operator::Throw { tag_index } => {
                let throw = self.lowering.helper(tag_index, Helper::Throw);
                self.emit([I::Call(throw), I::Br(self.handlers(0))]);
            }
            Operator::Rethrow { relative_depth } => {
                if let Kind::Handler(exception) = self.frame(relative_depth).kind {
                    self.rethrow(exception);
                }
            }
            Operator::ThrowRef => {
                let thrown = self.lowering.thrown();
                self.emit([I::GlobalSet(thrown), I::GlobalGet(thrown), I::RefIsNull]);
                self.emit([I::If(BlockType::Empty), I::Unreachable, I::End, I::GlobalGet(thrown)]);
                self.throw();
            }
            other => self.lowering.instruction(other)?.encode(&mut self.code),
        }
        Ok(())
    }
}
