//! Quicker `exec`, `test`, `split` and `replace`, for expressions that script has not customized.
//!
//! QuickJS's own follow the standard step by step: `split` calls `exec` at every position, and
//! `replace` reads eight flags and makes an array for each match. What these do not take goes to them.
//!
//! <https://tc39.es/ecma262/#sec-properties-of-the-regexp-prototype-object>
#![allow(unsafe_code, reason = "QuickJS has no API for running a compiled expression")]

mod search;
#[cfg(test)]
mod tests;

use std::ffi::c_int;
use std::ops::Range;

use rquickjs::qjs::{self, JSContext, JSValue};
use rquickjs::{Array, ArrayBuffer, Ctx, Function, Result, Value};

use self::search::{GLOBAL, HAS_MORE_RESULTS, STICKY, Search};
use rvst_compiler::internals::{Object, Text, as_index, index_value};

/// Each one's name and length, in the order of [`SET_UP`].
const METHODS: [(&std::ffi::CStr, c_int); 4] =
    [(c"exec", 1), (c"test", 1), (c"[Symbol.split]", 2), (c"[Symbol.replace]", 2)];
/// A longer result is left to QuickJS, which knows its own limit.
const LONGEST_RESULT: usize = 1 << 26;

/// Makes the fields of [`Kept`]. Reading the descriptors also makes the methods that are still lazy.
const SET_UP: &str = "(make, snapshot) => {
  const { prototype } = RegExp, last = [/(?:)/, '', 0], held = [];
  const result = Object.assign([], { index: 0, input: '', groups: undefined });
  ['exec', 'test', Symbol.split, Symbol.replace].forEach((key, at) => {
    prototype[key] = make(at, [prototype[key], last, /(?:)/, result, ''.substring, prototype,
      snapshot, RegExp, Symbol.species, held]);
  });
  held.push(Object.getOwnPropertyDescriptors(prototype));
  return [last, prototype];
}";

/// What each method holds on to.
#[repr(C)]
struct Kept {
    original: JSValue,
    /// The expression, the text and the index of the latest match.
    last: JSValue,
    /// These two have the shapes of an untouched expression, and of a match.
    expression: JSValue,
    result: JSValue,
    substring: JSValue,
    prototype: JSValue,
    /// The bytes of the prototype's slots as they were, in a buffer.
    snapshot: JSValue,
    constructor: JSValue,
    species: JSValue,
    /// Keeps what those bytes point to from being freed.
    _held: JSValue,
}

/// Returns the list in which the latest match is kept, for `RegExp.$1` and its like.
pub(crate) fn install<'js>(ctx: &Ctx<'js>) -> Result<Array<'js>> {
    const ROOM: usize = 64 * size_of::<JSValue>();
    let make = Function::new(ctx.clone(), |ctx: Ctx<'js>, at: usize, kept: Vec<Value<'js>>| {
        let mut kept: Vec<_> = kept.iter().map(Value::as_raw).collect();
        let (raw, (name, length), count) = (ctx.as_raw().as_ptr(), METHODS[at], kept.len() as _);
        // SAFETY: the function takes references of its own to what it keeps.
        unsafe {
            let (name, kept) = (name.as_ptr(), kept.as_mut_ptr());
            let made =
                qjs::JS_NewCFunctionData2(raw, Some(call), name, length, at as _, count, kept);
            Value::from_raw(ctx.clone(), made)
        }
    })?;
    let snapshot = ArrayBuffer::new_copy(ctx.clone(), [0_u8; ROOM])?;
    let made: Array<'js> = ctx.eval::<Function<'js>, _>(SET_UP)?.call((make, snapshot.clone()))?;
    let prototype = made.get::<Value<'js>>(1)?.as_raw();
    // SAFETY: the buffer has room for the count and the slots, and nothing else has seen it.
    unsafe {
        if let Some((prototype, words)) =
            Object::of(prototype).zip(words_of(ctx.as_raw().as_ptr(), snapshot.as_value().as_raw()))
        {
            let slots = slots_of(&*prototype);
            words[0] = slots.len();
            words[1..][..slots.len()].copy_from_slice(slots);
        }
    }
    made.get(0)
}

unsafe fn words_of<'a>(ctx: *mut JSContext, buffer: JSValue) -> Option<&'a mut [usize]> {
    let mut size = 0;
    // SAFETY: the caller holds the buffer, whose bytes are a block of their own, and so aligned.
    unsafe {
        let start = qjs::JS_GetArrayBuffer(ctx, &raw mut size, buffer).cast::<usize>();
        (!start.is_null())
            .then(|| std::slice::from_raw_parts_mut(start, size as usize / size_of::<usize>()))
    }
}

fn slots_of(object: &Object) -> &[usize] {
    // SAFETY: an object has a slot of two words for each property of its shape.
    unsafe { std::slice::from_raw_parts(object.slots.cast(), (*object.shape).count as usize * 2) }
}

unsafe extern "C" fn call(
    ctx: *mut JSContext,
    this: JSValue,
    count: c_int,
    arguments: *mut JSValue,
    method: c_int,
    kept: *mut JSValue,
) -> JSValue {
    // SAFETY: the data is that of `SET_UP`, and there are as many arguments as the method's length.
    unsafe {
        let kept = &*kept.cast::<Kept>();
        // Flattening a string runs no script.
        let given = *arguments;
        let is_rope = qjs::JS_VALUE_GET_TAG(given) == qjs::JS_TAG_STRING_ROPE;
        let string =
            if is_rope { qjs::JS_ToString(ctx, given) } else { qjs::JS_DupValue(ctx, given) };
        if qjs::JS_IsException(string) {
            return string;
        }
        let is_for_us = method == 0 || kept.is_intact(ctx, method == 2);
        let call = is_for_us.then(|| Call::new(ctx, kept, this, string)).flatten();
        let answer = call.and_then(|mut call| match method {
            0 => call.exec(),
            1 => call.find().map(|it| qjs::JS_MKVAL(qjs::JS_TAG_BOOL, it.is_some().into())),
            2 => qjs::JS_IsUndefined(*arguments.add(1)).then(|| call.split())?,
            _ => call.replace(*arguments.add(1)),
        });
        qjs::JS_FreeValue(ctx, string);
        answer.unwrap_or_else(|| {
            let answer = qjs::JS_Call(ctx, kept.original, this, count, arguments);
            // A match's own properties are its length, its index and its text.
            if let Some(result) = Object::of(answer).filter(|_| method == 0) {
                kept.remember(ctx, [this, *(*result).slots.add(2), *(*result).slots.add(1)]);
            }
            answer
        })
    }
}

impl Kept {
    /// Whether the prototype is as it was, and for `split` the species too.
    unsafe fn is_intact(&self, ctx: *mut JSContext, needs_species: bool) -> bool {
        // SAFETY: all that is kept is alive. The species is read first, since that may run script.
        unsafe {
            if needs_species && !self.has_own_species(ctx) {
                return false;
            }
            let found = Object::of(self.prototype).zip(words_of(ctx, self.snapshot));
            found.is_some_and(|(it, words)| slots_of(&*it).starts_with(&words[1..][..words[0]]))
        }
    }

    unsafe fn has_own_species(&self, ctx: *mut JSContext) -> bool {
        // SAFETY: each reference that is taken is given back.
        unsafe {
            let name = qjs::JS_ValueToAtom(ctx, self.species);
            let species = qjs::JS_GetProperty(ctx, self.constructor, name);
            let is_own = Object::of(species) == Object::of(self.constructor);
            qjs::JS_FreeAtom(ctx, name);
            // The original will ask again.
            let thrown = qjs::JS_IsException(species).then(|| qjs::JS_GetException(ctx));
            qjs::JS_FreeValue(ctx, thrown.unwrap_or(species));
            is_own
        }
    }

    unsafe fn remember(&self, ctx: *mut JSContext, values: [JSValue; 3]) {
        // SAFETY: only the bridge has the list, and freeing a value runs no script.
        unsafe {
            for (slot, value) in Object::elements(self.last).into_iter().flatten().zip(values) {
                qjs::JS_FreeValue(ctx, std::mem::replace(slot, qjs::JS_DupValue(ctx, value)));
            }
        }
    }
}

/// One call, in which no script runs. Its methods answer `None` to leave it to the original, before
/// they have changed anything that matters to that.
struct Call<'a> {
    ctx: *mut JSContext,
    kept: &'a Kept,
    this: JSValue,
    string: JSValue,
    /// The expression's one property, which holds a small integer.
    last_index: *mut JSValue,
    search: Search<'a>,
}

impl<'a> Call<'a> {
    unsafe fn new(
        ctx: *mut JSContext,
        kept: &'a Kept,
        this: JSValue,
        string: JSValue,
    ) -> Option<Self> {
        // SAFETY: the caller holds these values until the call is over.
        unsafe {
            let (object, model) = (&*Object::of(this)?, &*Object::of(kept.expression)?);
            ((object.class, object.shape) == (model.class, model.shape)).then_some(())?;
            as_index(*object.slots)?;
            let search = Search::new(ctx, object.second.cast(), Text::of(string)?);
            Some(Self { ctx, kept, this, string, last_index: object.slots, search })
        }
    }

    fn set_last_index(&self, index: usize) {
        // SAFETY: the slot holds an integer, which needs no freeing.
        unsafe { self.last_index.write(index_value(index)) }
    }

    fn remember(&self, index: usize) {
        // SAFETY: these are alive.
        unsafe { self.kept.remember(self.ctx, [self.this, self.string, index_value(index)]) }
    }

    /// A part of the text, `undefined` for none, or an exception.
    fn part(&self, range: Option<Range<usize>>) -> JSValue {
        let Some(range) = range else { return qjs::JS_UNDEFINED };
        let mut ends = [range.start, range.end].map(index_value);
        // SAFETY: the built-in is given a string and two integers.
        unsafe { qjs::JS_Call(self.ctx, self.kept.substring, self.string, 2, ends.as_mut_ptr()) }
    }

    /// An array of the values, which it takes over, or an exception if one of them is.
    fn array(&self, values: &[JSValue]) -> JSValue {
        // SAFETY: each value is ours, and is either given away or freed.
        unsafe {
            if !values.iter().any(|&it| qjs::JS_IsException(it)) {
                return qjs::JS_NewArrayFrom(self.ctx, values.len() as _, values.as_ptr());
            }
            values.iter().for_each(|&it| qjs::JS_FreeValue(self.ctx, it));
            qjs::JS_EXCEPTION
        }
    }

    /// <https://tc39.es/ecma262/#sec-regexpbuiltinexec>, as far as the match.
    fn find(&mut self) -> Option<Option<Range<usize>>> {
        let goes_on = self.search.flags & (GLOBAL | STICKY) != 0;
        // SAFETY: the slot is the expression's.
        let from = if goes_on { as_index(unsafe { *self.last_index })? } else { 0 };
        let found = self.search.find(from)?;
        if goes_on {
            self.set_last_index(found.as_ref().map_or(0, |it| it.end));
        }
        Some(found.inspect(|it| self.remember(it.start)))
    }

    fn exec(&mut self) -> Option<JSValue> {
        (self.search.flags & HAS_MORE_RESULTS == 0).then_some(())?;
        // SAFETY: it is kept alive.
        let model = Object::of(self.kept.result).filter(|&it| unsafe { (*it).can_be_model() })?;
        let Some(found) = self.find()? else { return Some(qjs::JS_NULL) };
        let groups = (0..self.search.groups).map(|at| self.part(self.search.group(at)));
        let result = self.array(&groups.collect::<Vec<_>>());
        let Some(object) = Object::of(result) else { return Some(result) };
        // SAFETY: the model is an array with three plain values more, and the context holds the shape
        // of a new array.
        unsafe {
            let slots = Object::take_shape(self.ctx, object, &*model);
            if slots.is_null() {
                qjs::JS_FreeValue(self.ctx, result);
                return Some(qjs::JS_EXCEPTION);
            }
            slots.add(1).write(index_value(found.start));
            let input = qjs::JS_DupValue(self.ctx, self.string);
            qjs::JS_FreeValue(self.ctx, slots.add(2).replace(input));
        }
        Some(result)
    }

    /// <https://tc39.es/ecma262/#sec-regexp.prototype-%symbol.split%>, with no limit.
    fn split(&mut self) -> Option<JSValue> {
        let length = self.search.text.length();
        (length > 0 && self.search.flags & STICKY == 0).then_some(())?;
        let (mut parts, mut start, mut from) = (Vec::new(), 0, 0);
        while let Some(found) = self.search.find(from)?.filter(|it| it.start < length) {
            (found.start >= from).then_some(())?;
            self.remember(found.start);
            if found.end == start {
                from = self.search.after(found.start);
                continue;
            }
            parts.push(Some(start..found.start));
            parts.extend((1..self.search.groups).map(|at| self.search.group(at)));
            (start, from) = (found.end, found.end);
        }
        parts.push(Some(start..length));
        Some(self.array(&parts.into_iter().map(|it| self.part(it)).collect::<Vec<_>>()))
    }

    /// <https://tc39.es/ecma262/#sec-regexp.prototype-%symbol.replace%>, where nothing matches or the
    /// replacement is plain text.
    fn replace(&mut self, by: JSValue) -> Option<JSValue> {
        // SAFETY: the caller holds the replacement.
        let (plain, is_function) = unsafe { (Text::of(by), qjs::JS_IsFunction(self.ctx, by)) };
        (self.search.flags & STICKY == 0 && (is_function || plain.is_some())).then_some(())?;
        let (text, is_global) = (self.search.text, self.search.flags & GLOBAL != 0);
        let mut next = self.search.find(0)?;
        let answer = if next.is_none() {
            // SAFETY: the string is alive.
            unsafe { qjs::JS_DupValue(self.ctx, self.string) }
        } else {
            let plain = plain.filter(|it| it.find(0, |unit| unit == u16::from(b'$')).is_none())?;
            let (mut units, mut done) = (Vec::with_capacity(text.length()), 0);
            while let Some(found) = next {
                (found.start >= done && units.len() < LONGEST_RESULT).then_some(())?;
                self.remember(found.start);
                text.append(done..found.start, &mut units);
                plain.append(0..plain.length(), &mut units);
                done = found.end;
                let from = if found.is_empty() { self.search.after(done) } else { done };
                next = if is_global { self.search.find(from)? } else { None };
            }
            text.append(done..text.length(), &mut units);
            self.new_string(&units)
        };
        if is_global {
            self.set_last_index(0);
        }
        Some(answer)
    }

    fn new_string(&self, units: &[u16]) -> JSValue {
        let narrow = units.iter().map(|&unit| u8::try_from(unit).ok().map(char::from));
        // SAFETY: QuickJS copies the characters.
        unsafe {
            match narrow.collect::<Option<String>>() {
                Some(text) => qjs::JS_NewStringLen(self.ctx, text.as_ptr().cast(), text.len() as _),
                None => qjs::JS_NewStringUTF16(self.ctx, units.as_ptr(), units.len() as _),
            }
        }
    }
}
