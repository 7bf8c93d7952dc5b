//! The private structures of QuickJS that several parts of RVST mirror, for one version of it.
#![allow(unsafe_code, reason = "QuickJS has no API for these")]

use std::ffi::{CStr, c_int, c_void};

use rquickjs::qjs::{self, JSContext, JSValue};

const VERSION: &CStr = c"0.18.0";

/// Whether this is that version. Nothing else here may be used on another.
pub fn are_known() -> bool {
    // SAFETY: the version is a constant string.
    usize::BITS == 64 && unsafe { CStr::from_ptr(qjs::JS_GetVersion()) } == VERSION
}

/// A built-in function, which is given its `this` or its new target. Its arguments are at least as
/// many as its `length`.
pub type Native = unsafe extern "C" fn(*mut JSContext, JSValue, c_int, *mut JSValue) -> JSValue;

/// The class of an ordinary object.
pub const PLAIN_OBJECT: u16 = 1;
const ARRAY: u16 = 2;
const NATIVE_FUNCTION: u16 = 12;
/// In an object's flags: an array's elements lie side by side, with no hole.
const IS_DENSE: u8 = 1 << 4;

/// `JSObject`.
#[repr(C)]
pub struct Object {
    links: [usize; 2],
    flags: [u8; 2],
    /// Which built-in kind of object it is.
    pub class: u16,
    /// Its prototype, and the names of its properties.
    pub shape: *mut Shape,
    /// In the order of the shape. That of an accessor is two pointers, and no value.
    pub slots: *mut JSValue,
    weak_references: usize,
    first: *const c_void,
    /// A native function's code, an expression's program, or an array's elements.
    pub second: *mut c_void,
    count: u32,
}

/// `JSShape`, which its table and its properties follow.
#[repr(C)]
pub struct Shape {
    links: [usize; 2],
    /// The lowest bit says that objects may share it.
    seed: u32,
    hash: u32,
    mask: u32,
    capacity: c_int,
    /// How many properties it has.
    pub count: c_int,
    deleted: c_int,
    next_and_prototype: [usize; 2],
}

impl Object {
    /// The object that a value is, if it is one.
    pub fn of(value: JSValue) -> Option<*mut Self> {
        // SAFETY: these only read the value's own two words.
        unsafe {
            (qjs::JS_VALUE_GET_TAG(value) == qjs::JS_TAG_OBJECT)
                .then(|| qjs::JS_VALUE_GET_PTR(value).cast())
        }
    }

    /// The elements of an array that has no hole.
    ///
    /// # Safety
    /// The value must be alive, and no script may run while they are in use.
    pub unsafe fn elements<'a>(value: JSValue) -> Option<&'a mut [JSValue]> {
        // SAFETY: a dense array owns that many values, and its first property is its length.
        unsafe {
            let array = &*Self::of(value)?;
            (array.class == ARRAY && array.flags[0] & IS_DENSE != 0).then_some(())?;
            (as_index(*array.slots)? == array.count as usize).then(|| match array.count {
                0 => &mut [][..],
                count => std::slice::from_raw_parts_mut(array.second.cast(), count as usize),
            })
        }
    }

    /// Has a built-in function run other code, and returns what it ran before.
    ///
    /// # Safety
    /// The function must be alive, and its code must be a [`Native`].
    pub unsafe fn replace_code(function: JSValue, code: Native) -> Option<Native> {
        // SAFETY: as the caller promises.
        unsafe {
            let object = Self::of(function).filter(|&it| (*it).class == NATIVE_FUNCTION)?;
            Some((&raw mut (*object).second).cast::<Native>().replace(code))
        }
    }

    /// Whether its shape can be given to another, and all its properties are plain values.
    pub fn can_be_model(&self) -> bool {
        // SAFETY: the properties follow the table. Each is a word whose highest two bits are zero
        // for a plain value, and then its name.
        unsafe {
            let shape = &*self.shape;
            let first = self.shape.add(1).cast::<u32>().add(shape.mask as usize + 1);
            let properties = std::slice::from_raw_parts(first.cast(), shape.count as usize);
            (shape.seed & 1, shape.deleted) == (1, 0)
                && properties.iter().all(|[flags, _]: &[u32; 2]| flags >> 30 == 0)
        }
    }

    /// Gives a new object all of a model's properties at once, where adding each would look for a
    /// shape and grow the object. It keeps those that it has. Returns null if memory has run out.
    ///
    /// # Safety
    /// The model must pass [`Self::can_be_model`], and begin with the object's own properties. Something
    /// else must hold the object's shape.
    pub unsafe fn take_shape(ctx: *mut JSContext, object: *mut Self, model: &Self) -> *mut JSValue {
        // SAFETY: a block's count of references lies just before it, and the shape that is let go
        // has another.
        unsafe {
            let (old, new) = ((*object).shape, model.shape);
            let size = (*new).capacity as usize * size_of::<JSValue>();
            let slots = qjs::js_realloc(ctx, (*object).slots.cast(), size as _).cast::<JSValue>();
            if !slots.is_null() {
                for at in (*old).count as usize..(*new).count as usize {
                    slots.add(at).write(qjs::JS_DupValue(ctx, *model.slots.add(at)));
                }
                *old.cast::<c_int>().sub(1) -= 1;
                *new.cast::<c_int>().sub(1) += 1;
                ((*object).shape, (*object).slots) = (new, slots);
            }
            slots
        }
    }
}

/// The value, if it is a small integer that is not negative.
pub fn as_index(value: JSValue) -> Option<usize> {
    // SAFETY: these only read the value's own two words.
    unsafe {
        (qjs::JS_VALUE_GET_TAG(value) == qjs::JS_TAG_INT).then_some(())?;
        usize::try_from(qjs::JS_VALUE_GET_INT(value)).ok()
    }
}

/// Undoes [`as_index`].
pub fn index_value(index: usize) -> JSValue {
    qjs::JS_MKVAL(qjs::JS_TAG_INT, index as i32)
}

/// `JSString`, with what follows it in a slice or in one that is indirect.
#[repr(C)]
pub struct FlatString {
    /// The highest bit says that its characters have two bytes.
    length: u32,
    hash_and_kind: u32,
    links: [usize; 2],
    elsewhere: *mut u8,
    offset: u32,
}

/// A string's code units.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    /// Latin-1.
    Narrow(&'a [u8]),
    /// UTF-16.
    Wide(&'a [u16]),
}

impl FlatString {
    const HEADER: usize = 24;
    const SLICE: u32 = 1;
    const INDIRECT: u32 = 2;

    /// Whether its bytes are a block of their own, as a program's are until it is stored.
    ///
    /// # Safety
    /// The string must be alive.
    pub unsafe fn is_indirect(string: *const Self) -> bool {
        // SAFETY: as the caller promises.
        unsafe { (*string).hash_and_kind >> 28 & 3 == Self::INDIRECT }
    }

    /// Where its characters begin, how many there are, and whether they are wide.
    ///
    /// # Safety
    /// The string must be alive.
    pub unsafe fn parts(string: *mut Self) -> (*mut u8, usize, bool) {
        // SAFETY: each kind has the fields that are read for it.
        unsafe {
            let start = match (*string).hash_and_kind >> 28 & 3 {
                Self::SLICE => (*string).elsewhere.add(Self::HEADER + (*string).offset as usize),
                Self::INDIRECT => (*string).elsewhere,
                _ => string.cast::<u8>().add(Self::HEADER),
            };
            (start, ((*string).length & !(1 << 31)) as usize, (*string).length >> 31 == 1)
        }
    }
}

impl Text<'_> {
    /// Nothing for another value, or for a string that is still a tree of pieces.
    ///
    /// # Safety
    /// The value must outlive the result.
    pub unsafe fn of(value: JSValue) -> Option<Self> {
        // SAFETY: a string holds that many characters.
        unsafe {
            (qjs::JS_VALUE_GET_TAG(value) == qjs::JS_TAG_STRING).then_some(())?;
            Some(match FlatString::parts(qjs::JS_VALUE_GET_PTR(value).cast()) {
                (start, length, true) => {
                    Self::Wide(std::slice::from_raw_parts(start.cast(), length))
                }
                (start, length, false) => Self::Narrow(std::slice::from_raw_parts(start, length)),
            })
        }
    }

    /// How many code units it has.
    pub fn length(self) -> usize {
        match self {
            Self::Narrow(units) => units.len(),
            Self::Wide(units) => units.len(),
        }
    }

    /// The first place from `start` on whose code unit is wanted.
    pub fn find(self, start: usize, is_wanted: impl Fn(u16) -> bool) -> Option<usize> {
        let found = match self {
            Self::Narrow(units) => units.get(start..)?.iter().position(|&it| is_wanted(it.into())),
            Self::Wide(units) => units.get(start..)?.iter().position(|&it| is_wanted(it)),
        };
        Some(start + found?)
    }

    /// Copies some of its code units.
    pub fn append(self, part: std::ops::Range<usize>, to: &mut Vec<u16>) {
        match self {
            Self::Narrow(units) => to.extend(units[part].iter().map(|&it| u16::from(it))),
            Self::Wide(units) => to.extend_from_slice(&units[part]),
        }
    }
}
