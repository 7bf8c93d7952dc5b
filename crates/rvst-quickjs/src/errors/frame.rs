//! Looks into the frame that has just thrown.
//!
//! QuickJS's API gives only a line and a column, which the two calls of `f(g())` share, and
//! rquickjs takes no patch. So these structures follow `quickjs.c`, for one version of it.
#![allow(unsafe_code, reason = "QuickJS has no API for its frames")]

use std::ffi::c_int;

use rquickjs::{Ctx, Value, qjs};

/// `JS_CLASS_C_FUNCTION`.
const NATIVE_FUNCTION: qjs::JSClassID = 12;
/// `JSRuntime` is searched no further than this for its `stack_size`.
const MOST_WORDS: usize = 4096;

/// `JSRuntime`, from `stack_size` on.
#[repr(C)]
struct RuntimeTail {
    stack_size: usize,
    stack_top: usize,
    stack_limit: usize,
    exception: qjs::JSValue,
    flags: [bool; 3],
    frame: *const StackFrame,
}

/// The start of `JSStackFrame`.
#[repr(C)]
struct StackFrame {
    caller: *const StackFrame,
    function: qjs::JSValue,
    arguments: *const qjs::JSValue,
    locals: *const qjs::JSValue,
    references: *const (),
    next_instruction: *const u8,
    reference_count: u16,
    argument_count: u16,
}

/// The start of `JSFunctionBytecode`.
#[repr(C)]
struct Bytecode {
    links: [*const (); 2],
    flags: [u8; 2],
    code: *const u8,
    length: c_int,
    name: qjs::JSAtom,
    /// `JSVarDef`, whose first word is the name.
    variables: *const [u32; 5],
    /// `JSClosureVar`, whose second word is the name.
    captures: *const [u32; 2],
    argument_count: u16,
    local_count: u16,
    defined_argument_count: u16,
    stack_size: u16,
    reference_count: u16,
    capture_count: u16,
}

/// It must not outlive the call of the hook in which it was found.
pub(super) enum Frame<'a, 'js> {
    Script(ScriptFrame<'a, 'js>),
    Native { function: Value<'js>, arguments: Vec<Value<'js>> },
}

pub(super) struct ScriptFrame<'a, 'js> {
    ctx: &'a Ctx<'js>,
    frame: &'a StackFrame,
    function: &'a Bytecode,
}

impl<'a, 'js> Frame<'a, 'js> {
    /// The innermost frame. `stack_size` is the runtime's limit, which marks the place to read.
    pub fn current(ctx: &'a Ctx<'js>, stack_size: usize) -> Option<Self> {
        let raw = ctx.as_raw().as_ptr();
        // SAFETY: in this version the structures are as above, and the search ends within
        // `JSRuntime`. A frame and its function are alive until it returns.
        unsafe {
            if !rvst_compiler::internals::are_known() {
                return None;
            }
            let words = qjs::JS_GetRuntime(raw).cast::<usize>();
            let tail =
                (0..MOST_WORDS).map(|at| words.add(at).cast::<RuntimeTail>()).find(|&it| {
                    (*it).stack_size == stack_size
                        && (*it).stack_top.wrapping_sub((*it).stack_limit) == stack_size
                })?;
            let frame = (*tail).frame.as_ref()?;
            let mut class = 0;
            let inner = qjs::JS_GetAnyOpaque(frame.function, &raw mut class);
            if class == NATIVE_FUNCTION {
                let own = |value| Value::from_raw(ctx.clone(), qjs::JS_DupValue(raw, value));
                let places = 0..usize::from(frame.argument_count).min(2);
                let arguments = places.map(|at| own(*frame.arguments.add(at))).collect();
                return Some(Self::Native { function: own(frame.function), arguments });
            }
            // Only a function with bytecode has a file.
            let file = qjs::JS_GetScriptOrModuleName(raw, 0);
            qjs::JS_FreeAtom(raw, file);
            (file != 0).then(|| Self::Script(ScriptFrame { ctx, frame, function: &*inner.cast() }))
        }
    }
}

impl<'a> ScriptFrame<'a, '_> {
    pub fn code(&self) -> &'a [u8] {
        // SAFETY: the function owns that many bytes.
        unsafe { std::slice::from_raw_parts(self.function.code, self.function.length as usize) }
    }

    /// The place of the last byte that was run.
    pub fn place(&self) -> Option<usize> {
        self.frame.next_instruction.addr().checked_sub(self.function.code.addr() + 1)
    }

    pub fn name(&self) -> Option<String> {
        let raw = self.ctx.as_raw().as_ptr();
        // SAFETY: the frame keeps its function alive, and the copy is ours to own.
        let function = unsafe {
            Value::from_raw(self.ctx.clone(), qjs::JS_DupValue(raw, self.frame.function))
        };
        function.as_object()?.get("name").ok()
    }

    pub fn argument_name(&self, index: u32) -> Option<String> {
        let count = u32::from(self.function.argument_count) + u32::from(self.function.local_count);
        let is_known = index < count && !self.function.variables.is_null();
        // SAFETY: the index is in range.
        self.atom(is_known.then(|| unsafe { *self.function.variables.add(index as usize) })?[0])
    }

    pub fn local_name(&self, index: u32) -> Option<String> {
        self.argument_name(u32::from(self.function.argument_count) + index)
    }

    pub fn capture_name(&self, index: u32) -> Option<String> {
        let is_known = index < self.function.capture_count.into();
        // SAFETY: the index is in range.
        self.atom(is_known.then(|| unsafe { *self.function.captures.add(index as usize) })?[1])
    }

    /// The text of an atom that the function holds.
    pub fn atom(&self, atom: qjs::JSAtom) -> Option<String> {
        let raw = self.ctx.as_raw().as_ptr();
        // SAFETY: the function keeps its atoms alive, and the string is ours to own.
        let text = (atom != 0)
            .then(|| unsafe { Value::from_raw(self.ctx.clone(), qjs::JS_AtomToString(raw, atom)) });
        text?.get().ok()
    }

    /// `null` or `undefined`, if that is on the operand stack at this depth.
    pub fn nothing_at(&self, depth: usize) -> Option<&'static str> {
        let slot = usize::from(self.function.local_count) + depth;
        // SAFETY: the operands follow the locals, and only a tag is read.
        let tag = (depth < self.function.stack_size.into())
            .then(|| unsafe { qjs::JS_VALUE_GET_TAG(*self.frame.locals.add(slot)) });
        match tag? {
            qjs::JS_TAG_NULL => Some("null"),
            qjs::JS_TAG_UNDEFINED => Some("undefined"),
            _ => None,
        }
    }
}
