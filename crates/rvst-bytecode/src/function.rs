//! A function's code as blocks of instructions, without the format's many short forms.

/// An index into [`Function::blocks`].
pub(crate) type BlockId = usize;

pub(crate) struct Function {
    /// In the order in which they are laid out. The first is the entry.
    pub blocks: Vec<Block>,
    /// For each local, whether a closure can reach it.
    pub captured: Vec<bool>,
    /// Whether `this` is the same whenever it is asked for: not boxed, and never resumed.
    pub has_plain_this: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Block {
    pub code: Vec<Instruction>,
    pub end: End,
}

/// Where control goes after a block.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum End {
    /// Nowhere: its last instruction returns or throws.
    #[default]
    Exit,
    Goto(BlockId),
    /// Pops a value, and goes to the first block if it is falsy, else to the second.
    Branch([BlockId; 2]),
}

#[derive(Clone, Copy)]
pub(crate) struct Instruction {
    pub op: Op,
    pub at: Position,
}

/// A line and a column of the source.
pub(crate) type Position = [i32; 2];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variable {
    Local(u16),
    Argument(u16),
    Outer(u16),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Op {
    Int(i32),
    Get(Variable),
    Put(Variable),
    /// Like `Put`, but leaves the value on the stack.
    Set(Variable),
    /// These two throw before the variable's declaration has run.
    GetChecked(Variable),
    PutChecked(Variable),
    /// Marks a local as not yet declared.
    Forget(u16),
    /// Gives a derived constructor its `this`, and throws if it has one.
    PutOnce(u16),
    /// An opcode whose one operand is the count of a call's arguments.
    Call(u8, u16),
    /// An opcode that names a handler or a `finally` block, and goes on to the next instruction.
    Protect(u8, BlockId),
    /// An opcode without operands.
    Plain(u8),
    /// Any other opcode, with its operands as they were.
    Other(u8, [u8; 5]),
}

impl End {
    pub fn targets(&mut self) -> &mut [BlockId] {
        match self {
            Self::Exit => &mut [],
            Self::Goto(target) => std::slice::from_mut(target),
            Self::Branch(targets) => targets,
        }
    }
}

impl Function {
    pub fn ops(&mut self) -> impl Iterator<Item = &mut Op> {
        self.blocks.iter_mut().flat_map(|block| &mut block.code).map(|each| &mut each.op)
    }

    /// For each block, in how many ways control can reach it from the entry's side.
    pub fn count_entries(&self) -> Vec<u32> {
        let mut entries = vec![0; self.blocks.len()];
        let mut pending = vec![0];
        while let Some(id) = pending.pop() {
            entries[id] += 1;
            if entries[id] == 1 {
                let Block { ref code, mut end } = self.blocks[id];
                pending.extend(&*end.targets());
                pending.extend(code.iter().filter_map(|each| match each.op {
                    Op::Protect(_, handler) => Some(handler),
                    _ => None,
                }));
            }
        }
        entries
    }
}
