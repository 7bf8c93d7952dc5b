//! Finds which expression gave each operand of an instruction, and writes it as V8 does.

use std::collections::{HashMap, HashSet};

use super::frame::ScriptFrame;
use super::instructions::Instruction;

/// The instruction that made a value and which of its results that is, unless that varies.
pub(super) type Origin = Option<(usize, usize)>;

pub(super) const UNNAMED: &str = "(intermediate value)";
const MAX_DEPTH: usize = 32;

pub(super) struct Operands<'a, 'js> {
    frame: &'a ScriptFrame<'a, 'js>,
    /// The stack before each instruction.
    stacks: HashMap<usize, Vec<Origin>>,
    /// The values that `?.` has tested.
    optional: HashSet<Origin>,
}

/// For an instruction that leaves some of its operands: which of them each result is, as a digit.
fn kept(name: &str) -> &'static str {
    match name {
        "dup" => "00",
        "dup1" => "001",
        "dup2" => "0101",
        "dup3" => "012012",
        "nip" => "1",
        "nip1" => "12",
        "insert2" => "101",
        "insert3" => "2012",
        "insert4" => "30123",
        "perm3" => "102",
        "perm4" => "2013",
        "perm5" => "30124",
        "swap" => "10",
        "swap2" => "2301",
        "rot3l" => "120",
        "rot3r" => "201",
        "rot4l" => "1230",
        "rot5l" => "12340",
        "get_field2" | "get_array_el2" | "to_object" | "to_propkey" | "check_object" => "0",
        "check_brand" | "to_propkey2" | "get_ref_value" => "01",
        "for_of_next" | "iterator_next" | "iterator_call" => "012",
        _ => "",
    }
}

impl<'a, 'js> Operands<'a, 'js> {
    /// Follows every path through the function. Nothing if it uses `with`.
    pub fn trace(frame: &'a ScriptFrame<'a, 'js>) -> Option<Self> {
        let mut all = Self { frame, stacks: HashMap::new(), optional: HashSet::new() };
        let mut waiting = vec![(0, Vec::new())];
        while let Some((at, stack)) = waiting.pop() {
            let Some(mut stack) = all.merge(at, stack) else { continue };
            let instruction = all.read(at).filter(|it| !it.name.starts_with("with_"))?;
            let mut inputs = stack.split_off(stack.len().checked_sub(instruction.pops())?);
            if instruction.name == "is_undefined_or_null" && stack.last() == inputs.last() {
                all.optional.insert(inputs[0]);
            }
            // It drops all down to the handler, which an exit from a loop may leave deep.
            while instruction.name == "nip_catch" && !all.is_handler(inputs[0]) {
                inputs[0] = stack.pop()?;
            }
            let kept = kept(instruction.name).as_bytes();
            stack.extend((0..instruction.pushes).map(|result| match kept.get(result) {
                Some(digit) => inputs[usize::from(digit - b'0')],
                None => Some((at, result)),
            }));
            let taken = all.is_taken(instruction, &inputs);
            if let Some(target) = instruction.jump().filter(|_| taken != Some(false)) {
                let way_back = (instruction.name == "gosub").then_some(None);
                waiting.push((target, stack.iter().copied().chain(way_back).collect()));
            }
            if instruction.falls_through() && taken != Some(true) {
                waiting.push((instruction.end(), stack));
            }
        }
        Some(all)
    }

    /// Joins a stack with those of other paths to this place. Nothing if that changes nothing.
    fn merge(&mut self, at: usize, stack: Vec<Origin>) -> Option<Vec<Origin>> {
        let Some(known) = self.stacks.get_mut(&at) else {
            self.stacks.insert(at, stack.clone());
            return Some(stack);
        };
        let differing =
            known.iter_mut().zip(stack).filter(|(old, new)| old.is_some() && **old != *new);
        let changes = differing.map(|(old, _)| *old = None).count();
        (changes > 0).then(|| known.clone())
    }

    /// A declaration with a pattern reaches its value by a test of a constant `undefined`.
    fn is_taken(&self, branch: Instruction<'_>, inputs: &[Origin]) -> Option<bool> {
        let test = self.maker(*inputs.first()?).filter(|it| it.name == "is_undefined")?;
        self.maker(self.of(test)?.1[0]).filter(|it| it.name == "undefined")?;
        branch.name.strip_prefix("if_").map(|rest| rest.starts_with("true"))
    }

    fn is_handler(&self, origin: Origin) -> bool {
        let name = self.maker(origin).map(|it| it.name);
        matches!(name, Some("catch" | "for_of_start" | "for_await_of_start"))
    }

    pub fn read(&self, at: usize) -> Option<Instruction<'a>> {
        Instruction::read(self.frame.code(), at)
    }

    pub fn maker(&self, origin: Origin) -> Option<Instruction<'a>> {
        self.read(origin?.0)
    }

    /// How many values lie below an instruction's operands, and those operands.
    pub fn of(&self, instruction: Instruction<'_>) -> Option<(usize, &[Origin])> {
        let stack = self.stacks.get(&instruction.at)?;
        let depth = stack.len().checked_sub(instruction.pops())?;
        Some((depth, &stack[depth..]))
    }

    /// What a call calls.
    pub fn callee(&self, call: Instruction<'_>) -> Option<Origin> {
        let inputs = self.of(call)?.1;
        match call.name {
            "call_method" | "tail_call_method" => Some(inputs[1]),
            _ => (call.is_call() || call.name == "apply").then(|| inputs[0]),
        }
    }

    pub fn text(&self, origin: Origin) -> String {
        self.text_within(origin, MAX_DEPTH)
    }

    fn text_within(&self, origin: Origin, room: usize) -> String {
        let written = room.checked_sub(1).and_then(|room| self.write(origin, room));
        written.unwrap_or_else(|| UNNAMED.to_owned())
    }

    fn write(&self, origin: Origin, room: usize) -> Option<String> {
        let (frame, maker) = (self.frame, self.maker(origin)?);
        let (name, index, inputs) = (maker.name, maker.index(), self.of(maker)?.1);
        let input = |at: usize| self.text_within(inputs[at], room);
        let mark = || if self.optional.contains(&inputs[0]) { "?." } else { "" };
        let member = |key: String| match mark() {
            "" => format!("{}.{key}", input(0)),
            _ => format!("{}?.{key}", input(0)),
        };
        let binary = |sign| format!("({} {sign} {})", input(0), input(1));
        let variable = name.strip_prefix("get_").or(name.strip_prefix("set_")).unwrap_or_default();
        Some(match name {
            "get_var" | "get_var_undef" => frame.atom(index)?,
            "get_loc0_loc1" => frame.local_name(origin?.1 as u32)?,
            _ if variable.starts_with("loc") => frame.local_name(index)?,
            _ if variable.starts_with("arg") => frame.argument_name(index)?,
            _ if variable.starts_with("var_ref") => frame.capture_name(index)?,
            "push_this" => "this".to_owned(),
            "undefined" | "null" => name.to_owned(),
            "push_true" | "push_false" => name["push_".len()..].to_owned(),
            "push_minus1" => "-1".to_owned(),
            "push_empty_string" => "\"\"".to_owned(),
            "push_atom_value" => format!("\"{}\"", frame.atom(index)?),
            "push_i8" | "push_i16" | "push_i32" => maker.signed().to_string(),
            _ if name.strip_prefix("push_").is_some_and(|it| it.len() == 1) => index.to_string(),
            "get_field" | "get_field2" => member(frame.atom(index)?),
            "get_length" => member("length".to_owned()),
            "get_private_field" => format!("{}[{}]", input(0), input(1)),
            "get_array_el" | "get_array_el2" => match self.maker(inputs[1]) {
                Some(key) if key.name == "push_atom_value" => member(frame.atom(key.index())?),
                _ => format!("{}{}[{}]", input(0), mark(), input(1)),
            },
            "array_from" => {
                format!("[{}]", (0..inputs.len()).map(input).collect::<Vec<_>>().join(","))
            }
            "add" => binary("+"),
            "sub" => binary("-"),
            "mul" => binary("*"),
            "div" => binary("/"),
            "call_constructor" => return None,
            "call" if input(0) == rvst_compiler::OBJECT_MAKER => return None,
            _ => format!("{}(...)", self.text_within(self.callee(maker)?, room)),
        })
    }
}
