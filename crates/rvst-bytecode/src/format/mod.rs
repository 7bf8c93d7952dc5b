//! Walks a module as `JS_WriteObject` wrote it, and copies all but its functions' code.

mod bytes;
mod decode;
pub(crate) mod effects;
mod encode;
pub(crate) mod opcodes;
mod positions;
pub(crate) mod symbols;

use self::bytes::{Reader, put_number};
use crate::function::Function;
use crate::passes::{self, literals};

/// QuickJS's `BC_VERSION`, which grows with any change to the layout or the opcodes.
const VERSION: u8 = 29;
/// What QuickJS takes in place of a checksum.
const UNCHECKED: [u8; 4] = [0xff; 4];

/// `JS_ATOM_END`: the number by which code names the first atom of a module's table.
const FIRST_ATOM: usize = 241;

const NULL: u8 = 1;
const TRUE: u8 = 4;
const INT: u8 = 5;
const FLOAT: u8 = 6;
const STRING: u8 = 7;
const BIG_INT: u8 = 10;
const TEMPLATE: u8 = 11;
const FUNCTION: u8 = 12;
const MODULE: u8 = 13;

/// The bits in a function's flags that say that it is async or a generator.
const RESUMABLE: u16 = 3 << 4;
const HAS_POSITIONS: u16 = 1 << 11;
/// In a variable's flags.
const CAPTURED: u8 = 1 << 6;

/// What to do to a function, besides shortening it.
#[derive(Clone, Copy)]
struct Context {
    /// The atom of the global that makes object literals, if the host has one.
    maker: Option<u32>,
    /// The module's own body runs once, so its literals gain nothing.
    is_nested: bool,
}

pub(crate) fn rewrite(module: &[u8], maker: Option<&str>) -> Option<Vec<u8>> {
    let mut reader = Reader(module.strip_prefix(&[VERSION])?);
    reader.take(UNCHECKED.len())?;
    let mut out = Vec::with_capacity(module.len());
    out.push(VERSION);
    out.extend(UNCHECKED);
    let atoms = reader.number()?;
    put_number(&mut out, atoms + usize::from(maker.is_some()));
    out.extend(
        reader.spanning(|reader| (0..atoms).try_for_each(|_| read_atom(reader).map(drop)))?.1,
    );
    if let Some(name) = maker {
        out.push(symbols::STRING);
        put_number(&mut out, name.len() << 1);
        out.extend(name.bytes());
    }
    out.extend(reader.spanning(skip_links)?.1);
    let maker = maker.map(|_| (FIRST_ATOM + atoms) as u32);
    copy_value(&mut reader, &mut out, Context { maker, is_nested: false })?;
    reader.0.is_empty().then_some(out)
}

/// Returns the atom's text, which is empty for one that is built in.
fn read_atom<'a>(reader: &mut Reader<'a>) -> Option<&'a [u8]> {
    match reader.byte()? {
        ..0x80 => reader.string(),
        0x80..0xc0 => Some(&[]),
        0xc0.. => reader.number().map(|_| &[][..]),
    }
}

/// The module's name, what it requests, exports, passes on whole and imports, and a flag.
fn skip_links(reader: &mut Reader) -> Option<()> {
    let skip_list = |reader: &mut Reader, numbers_each| {
        let count = reader.number()?;
        reader.skip_numbers(count * numbers_each)
    };
    (reader.byte()? == MODULE).then_some(())?;
    reader.number()?;
    skip_list(reader, 1)?;
    for _ in 0..reader.number()? {
        let is_local = reader.byte()? == 0;
        reader.skip_numbers(if is_local { 2 } else { 3 })?;
    }
    skip_list(reader, 1)?;
    skip_list(reader, 3)?;
    reader.byte().map(drop)
}

/// Copies the module's body, or one of a function's constants.
fn copy_value(reader: &mut Reader, out: &mut Vec<u8>, context: Context) -> Option<()> {
    let tag = reader.byte()?;
    out.push(tag);
    if tag == FUNCTION {
        return copy_function(reader, out, context);
    }
    let (inner, bytes) = reader.spanning(|reader| match tag {
        NULL..=TRUE => Some(0),
        INT => reader.number().map(|_| 0),
        FLOAT => reader.take(8).map(|_| 0),
        STRING => reader.string().map(|_| 0),
        BIG_INT => reader.counted().map(|_| 0),
        // Its strings, and then their raw forms as one value.
        TEMPLATE => Some(reader.number()? + 1),
        _ => None,
    })?;
    out.extend(bytes);
    (0..inner).try_for_each(|_| copy_value(reader, out, context))
}

/// What a function's record says before the length of its code.
struct Header<'a> {
    has_plain_this: bool,
    arguments: usize,
    stack_size: usize,
    /// The bytes before and after that size.
    around: [&'a [u8]; 2],
    outer_variables: usize,
    constants: usize,
}

fn read_header<'a>(reader: &mut Reader<'a>) -> Option<Header<'a>> {
    let ((has_plain_this, arguments), before) = reader.spanning(|reader| {
        let flags = u16::from_ne_bytes([reader.byte()?, reader.byte()?]);
        (flags & HAS_POSITIONS != 0).then_some(())?;
        let has_plain_this = reader.byte()? != 0 && flags & RESUMABLE == 0;
        reader.skip_numbers(1)?;
        let arguments = reader.number()?;
        reader.skip_numbers(2).map(|()| (has_plain_this, arguments))
    })?;
    let stack_size = reader.number()?;
    let ((outer_variables, constants), after) = reader.spanning(|reader| {
        reader.skip_numbers(1)?;
        Some((reader.number()?, reader.number()?))
    })?;
    let around = [before, after];
    Some(Header { has_plain_this, arguments, stack_size, around, outer_variables, constants })
}

/// Returns, for each local, whether it is captured.
fn read_variables(reader: &mut Reader, header: &Header) -> Option<Vec<bool>> {
    let mut captured = Vec::new();
    for index in 0..reader.number()? {
        reader.skip_numbers(3)?;
        let is_captured = reader.byte()? & CAPTURED != 0;
        reader.skip_numbers(is_captured.into())?;
        captured.extend((index >= header.arguments).then_some(is_captured));
    }
    reader.skip_numbers(header.outer_variables * 3).map(|()| captured)
}

fn copy_function(reader: &mut Reader, out: &mut Vec<u8>, context: Context) -> Option<()> {
    let header = read_header(reader)?;
    let length = reader.number()?;
    let (captured, variables) = reader.spanning(|reader| read_variables(reader, &header))?;
    let mut constants = Vec::new();
    (0..header.constants).try_for_each(|_| {
        copy_value(reader, &mut constants, Context { is_nested: true, ..context })
    })?;
    let code = reader.take(length)?;
    let (start, file_and_start) = reader.spanning(|reader| {
        reader.skip_numbers(1)?;
        Some([reader.number()? as i32, reader.number()? as i32])
    })?;
    let table = reader.counted()?;
    let source = reader.spanning(Reader::counted)?.1;

    let mut stack_size = header.stack_size;
    let has_room = stack_size + literals::MOST_GROWTH < usize::from(u16::MAX);
    let changed = decode::blocks(code, &positions::read(table, start)?).map(|blocks| {
        let mut function = Function { blocks, captured, has_plain_this: header.has_plain_this };
        if let Some(maker) = context.maker.filter(|_| context.is_nested && has_room) {
            stack_size += literals::call_maker(&mut function, maker);
        }
        passes::run(&mut function);
        let (code, places) = encode::code(&function);
        // QuickJS reports a function without a table as at its line's first column.
        (code, if table.is_empty() { Vec::new() } else { positions::write(&places, start) })
    });
    let (code, table) = changed.as_ref().map_or((code, table), |(code, table)| (code, table));
    out.extend(header.around[0]);
    put_number(out, stack_size);
    out.extend(header.around[1]);
    put_number(out, code.len());
    out.extend([variables, &constants, code, file_and_start].concat());
    put_number(out, table.len());
    out.extend([table, source].concat());
    Some(())
}
