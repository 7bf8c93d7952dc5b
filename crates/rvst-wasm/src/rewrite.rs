//! Reads what wasmi does not tell of a module, and exports what it would keep to itself.
//!
//! wasmi runs a start function in a way that cannot be interrupted, and gives no access to the
//! private tables and globals in which references may be kept.

use std::ops::Range;

use wasmparser::{ExternalKind, FuncType, Parser, Payload, Result, TypeRef};

/// Begins the name of each export that is added.
pub(crate) const HIDDEN: &str = "\0rvst ";
pub(crate) const START: &str = "\0rvst start";
const MEMORY_SECTION: u8 = 5;
const EXPORT_SECTION: u8 = 7;
const START_SECTION: u8 = 8;

pub(crate) struct Import {
    pub(crate) module: String,
    pub(crate) name: String,
    pub(crate) ty: TypeRef,
}

impl Import {
    pub(crate) fn kind(&self) -> ExternalKind {
        match self.ty {
            TypeRef::Func(_) => ExternalKind::Func,
            TypeRef::Table(_) => ExternalKind::Table,
            TypeRef::Memory(_) => ExternalKind::Memory,
            TypeRef::Global(_) => ExternalKind::Global,
            TypeRef::Tag(_) => ExternalKind::Tag,
        }
    }
}

pub(crate) struct Export {
    pub(crate) name: String,
    pub(crate) kind: ExternalKind,
    pub(crate) index: u32,
}

/// A module's lists, in the order in which it has them.
#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) imports: Vec<Import>,
    pub(crate) exports: Vec<Export>,
    pub(crate) custom_sections: Vec<(String, Range<usize>)>,
    pub(crate) types: Vec<FuncType>,
    /// The type of each tag, those that it imports first.
    pub(crate) tags: Vec<u32>,
    pub(crate) has_code: bool,
    /// Whether it has a memory of its own.
    pub(crate) has_memory: bool,
    /// Whether rewriting could make it valid though it is not.
    pub(crate) may_hide_faults: bool,
    hidden: Vec<Export>,
    /// The export and start sections, or the place where they would be.
    replaced: Range<usize>,
}

impl Outline {
    pub(crate) fn read(bytes: &[u8]) -> Result<Self> {
        let mut outline = Self::default();
        let (mut tables, mut globals) = (0, 0);
        let mut last_end = 8;
        let mut replaced: Option<Range<usize>> = None;
        for payload in Parser::new(0).parse_all(bytes) {
            let payload = payload?;
            let Some((id, Range { end, .. })) = payload.as_section() else { continue };
            outline.has_memory |= id == MEMORY_SECTION;
            outline.may_hide_faults |=
                id == START_SECTION || id == EXPORT_SECTION && replaced.is_some();
            match id {
                EXPORT_SECTION | START_SECTION => replaced.get_or_insert(last_end..end).end = end,
                // Elements, code, data and its count.
                9..=12 => drop(replaced.get_or_insert(last_end..last_end)),
                _ => {}
            }
            last_end = end;
            match payload {
                Payload::TypeSection(types) => {
                    outline.types = types.into_iter_err_on_gc_types().collect::<Result<_>>()?;
                }
                Payload::TagSection(tags) => {
                    for tag in tags {
                        outline.tags.push(tag?.func_type_idx);
                    }
                }
                Payload::CodeSectionStart { count, .. } => outline.has_code = count > 0,
                Payload::ImportSection(imports) => {
                    for import in imports {
                        let wasmparser::Import { module, name, ty } = import?;
                        if let TypeRef::Tag(tag) = ty {
                            outline.tags.push(tag.func_type_idx);
                        }
                        tables += u32::from(matches!(ty, TypeRef::Table(_)));
                        globals += u32::from(matches!(ty, TypeRef::Global(_)));
                        outline.imports.push(Import {
                            module: module.into(),
                            name: name.into(),
                            ty,
                        });
                    }
                }
                Payload::TableSection(section) => {
                    for (table, index) in section.into_iter().zip(tables..) {
                        table?;
                        outline.reveal(ExternalKind::Table, index);
                    }
                }
                Payload::GlobalSection(section) => {
                    for (global, index) in section.into_iter().zip(globals..) {
                        if global?.ty.content_type.is_reference_type() {
                            outline.reveal(ExternalKind::Global, index);
                        }
                    }
                }
                Payload::ExportSection(exports) => {
                    for export in exports {
                        let wasmparser::Export { name, kind, index } = export?;
                        outline.exports.push(Export { name: name.into(), kind, index });
                    }
                }
                Payload::StartSection { func: index, .. } => {
                    outline.hidden.push(Export {
                        name: START.into(),
                        kind: ExternalKind::Func,
                        index,
                    });
                }
                Payload::CustomSection(section) => {
                    outline
                        .custom_sections
                        .push((section.name().into(), section.data_offset()..end));
                }
                _ => {}
            }
        }
        outline.replaced = replaced.unwrap_or(last_end..last_end);
        Ok(outline)
    }

    fn reveal(&mut self, kind: ExternalKind, index: u32) {
        self.hidden.push(Export { name: format!("{HIDDEN}{}", self.hidden.len()), kind, index });
    }

    pub(crate) fn needs_rewriting(&self) -> bool {
        !self.hidden.is_empty()
    }

    /// The module with the added exports and no start section. It must be valid.
    pub(crate) fn rewrite(&self, bytes: &[u8]) -> Vec<u8> {
        let mut section = Vec::new();
        write_number(&mut section, self.exports.len() + self.hidden.len());
        for Export { name, kind, index } in self.exports.iter().chain(&self.hidden) {
            write_number(&mut section, name.len());
            section.extend(name.as_bytes());
            section.push(match kind {
                ExternalKind::Func => 0,
                ExternalKind::Table => 1,
                ExternalKind::Memory => 2,
                ExternalKind::Global => 3,
                ExternalKind::Tag => 4,
            });
            write_number(&mut section, *index as usize);
        }
        let mut head = vec![EXPORT_SECTION];
        write_number(&mut head, section.len());
        [&bytes[..self.replaced.start], &head, &section, &bytes[self.replaced.end..]].concat()
    }
}

/// <https://webassembly.github.io/spec/core/binary/values.html#integers>
fn write_number(output: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        output.push(number as u8 | 0x80);
        number >>= 7;
    }
    output.push(number as u8);
}
