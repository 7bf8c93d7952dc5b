//! Reads the instructions of a function that is running.

use rvst_compiler::Opcode;

#[derive(Clone, Copy)]
pub(super) struct Instruction<'a> {
    pub name: &'static str,
    pub at: usize,
    operand: &'a [u8],
    pops: usize,
    pub pushes: usize,
}

impl<'a> Instruction<'a> {
    pub fn read(code: &'a [u8], at: usize) -> Option<Self> {
        let Opcode { name, length, pops, pushes } = Opcode::of(*code.get(at)?)?;
        Some(Self { name, at, operand: code.get(at + 1..at + 1 + length)?, pops, pushes })
    }

    /// The one that holds this byte.
    pub fn around(code: &'a [u8], byte: usize) -> Option<Self> {
        std::iter::successors(Self::read(code, 0), |it| Self::read(code, it.end()))
            .find(|it| it.end() > byte)
    }

    pub fn end(&self) -> usize {
        self.at + 1 + self.operand.len()
    }

    /// The first operand, which a short form has at the end of its name.
    pub fn index(&self) -> u32 {
        match *self.operand {
            [] => self.name.chars().next_back().and_then(|it| it.to_digit(10)).unwrap_or(0),
            [a] => a.into(),
            [a, b] => u16::from_ne_bytes([a, b]).into(),
            [a, b, ..] if self.name == "eval" => u16::from_ne_bytes([a, b]).into(),
            _ => self.operand.first_chunk().copied().map_or(0, u32::from_ne_bytes),
        }
    }

    pub fn signed(&self) -> i32 {
        match self.operand.len() {
            1 => (self.index() as i8).into(),
            2 => (self.index() as i16).into(),
            _ => self.index() as i32,
        }
    }

    pub fn is_call(&self) -> bool {
        self.name.starts_with("call") || self.name.starts_with("tail_call") || self.name == "eval"
    }

    pub fn pops(&self) -> usize {
        let is_counted = self.is_call() || self.name == "array_from";
        self.pops + if is_counted { self.index() as usize } else { 0 }
    }

    pub fn jump(&self) -> Option<usize> {
        let jumps = ["if_", "goto", "catch", "gosub"].iter().any(|it| self.name.starts_with(it));
        jumps.then(|| (self.at + 1).checked_add_signed(self.signed() as isize))?
    }

    pub fn falls_through(&self) -> bool {
        !["goto", "ret", "throw", "tail_call"].iter().any(|it| self.name.starts_with(it))
    }
}
