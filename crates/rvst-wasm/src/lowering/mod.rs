//! Turns a module that handles exceptions, which wasmi cannot run, into one that needs none.
//!
//! What is thrown waits in a global, another says that there is something, and each call is followed
//! by a look at that. Tags become imported functions, which the bridge supplies. Both the
//! [standard's instructions](https://webassembly.github.io/spec/core/exec/instructions.html#control-instructions)
//! and the [legacy ones](https://github.com/WebAssembly/exception-handling/blob/main/proposals/exception-handling/legacy/Exceptions.md)
//! are lowered.

mod body;

use std::convert::Infallible;

use wasm_encoder::reencode::{self, Reencode, utils};
use wasm_encoder::{
    AbstractHeapType, CodeSection, ElementSection, EntityType, ExportSection, GlobalSection,
    GlobalType, ImportSection, Module, RawSection, StartSection, TableSection, TypeSection,
    ValType,
};
use wasmparser::{
    BinaryReader, CodeSectionReader, ExternalKind, Parser, Payload, TypeRef, Validator,
    WasmFeatures,
};

use crate::rewrite::{HIDDEN, Outline};

type Result<T> = std::result::Result<T, reencode::Error>;

/// The functions that stand for a tag, in the order in which they are imported.
#[derive(Clone, Copy)]
enum Helper {
    /// Takes the tag's values, and throws.
    Throw,
    /// Says whether an exception has the tag.
    Matches,
    /// Gives an exception's values.
    Unpack,
}

const HELPERS: u32 = 3;

/// Checks a module against what wasmi runs, and exceptions.
pub(crate) fn validate(bytes: &[u8]) -> wasmparser::Result<()> {
    let features = WasmFeatures::WASM2
        | WasmFeatures::EXTENDED_CONST
        | WasmFeatures::MULTI_MEMORY
        | WasmFeatures::RELAXED_SIMD
        | WasmFeatures::TAIL_CALL
        | WasmFeatures::EXCEPTIONS
        | WasmFeatures::LEGACY_EXCEPTIONS;
    Validator::new_with_features(features).validate_all(bytes).map(drop)
}

struct Lowering<'a> {
    outline: &'a Outline,
    /// How many of each the module imports. Those that are added come after them.
    functions: u32,
    globals: u32,
}

impl Reencode for Lowering<'_> {
    type Error = Infallible;

    fn function_index(&mut self, index: u32) -> u32 {
        index + if index < self.functions { 0 } else { self.outline.tags.len() as u32 * HELPERS }
    }

    fn global_index(&mut self, index: u32) -> u32 {
        index + if index < self.globals { 0 } else { 2 }
    }

    fn abstract_heap_type(&mut self, ty: wasmparser::AbstractHeapType) -> AbstractHeapType {
        use wasmparser::AbstractHeapType::{Exn, NoExn};
        match ty {
            Exn | NoExn => AbstractHeapType::Extern,
            other => utils::abstract_heap_type(self, other),
        }
    }
}

impl Lowering<'_> {
    /// The global that is 1 while an exception looks for its handler.
    fn is_unwinding(&self) -> u32 {
        self.globals
    }

    /// The global that holds it.
    fn thrown(&self) -> u32 {
        self.globals + 1
    }

    fn helper(&self, tag: u32, helper: Helper) -> u32 {
        self.functions + tag * HELPERS + helper as u32
    }

    /// The type with the same parameters and no results.
    fn without_results(&self, ty: u32) -> u32 {
        self.outline.types.len() as u32 + ty
    }

    fn val_types(&mut self, types: &[wasmparser::ValType]) -> Result<Vec<ValType>> {
        types.iter().map(|&ty| self.val_type(ty)).collect()
    }

    fn write_types_and_imports(&mut self, module: &mut Module) -> Result<()> {
        let outline = self.outline;
        let (mut types, mut imports) = (TypeSection::new(), ImportSection::new());
        for ty in &outline.types {
            types.ty().function(self.val_types(ty.params())?, self.val_types(ty.results())?);
        }
        for ty in &outline.types {
            types.ty().function(self.val_types(ty.params())?, []);
        }
        for import in outline.imports.iter().filter(|it| !matches!(it.ty, TypeRef::Tag(_))) {
            imports.import(&import.module, &import.name, self.entity_type(import.ty)?);
        }
        let matches = types.len();
        types.ty().function([ValType::EXTERNREF], [ValType::I32]);
        for &tag in &outline.tags {
            for ty in [tag, matches, types.len()] {
                imports.import(HIDDEN, "tag", EntityType::Function(ty));
            }
            let values = self.val_types(outline.types[tag as usize].params())?;
            types.ty().function([ValType::EXTERNREF], values);
        }
        for val_type in [ValType::I32, ValType::EXTERNREF] {
            imports.import(HIDDEN, "state", GlobalType { val_type, mutable: true, shared: false });
        }
        module.section(&types).section(&imports);
        Ok(())
    }
}

/// The module must be valid. After its own imports it has those of each tag, and the two globals.
pub(crate) fn lower(bytes: &[u8], outline: &Outline) -> Result<Vec<u8>> {
    let count = |kind| outline.imports.iter().filter(|it| it.kind() == kind).count() as u32;
    let (functions, globals) = (count(ExternalKind::Func), count(ExternalKind::Global));
    let mut lowering = Lowering { outline, functions, globals };
    let mut module = Module::new();
    lowering.write_types_and_imports(&mut module)?;
    macro_rules! reencode {
        ($section:ident, $method:ident, $reader:ident) => {{
            let mut section = $section::new();
            lowering.$method(&mut section, $reader)?;
            module.section(&section)
        }};
    }
    let mut signatures = Vec::new();
    for payload in Parser::new(0).parse_all(bytes) {
        let payload = payload?;
        let Some((id, range)) = payload.as_section() else { continue };
        let unchanged = RawSection { id, data: &bytes[range.clone()] };
        match payload {
            Payload::FunctionSection(reader) => {
                signatures = reader.into_iter().collect::<wasmparser::Result<_>>()?;
                module.section(&unchanged)
            }
            Payload::MemorySection(_)
            | Payload::DataCountSection { .. }
            | Payload::DataSection(_) => module.section(&unchanged),
            Payload::TableSection(it) => reencode!(TableSection, parse_table_section, it),
            Payload::GlobalSection(it) => reencode!(GlobalSection, parse_global_section, it),
            Payload::ElementSection(it) => reencode!(ElementSection, parse_element_section, it),
            Payload::ExportSection(reader) => {
                let mut section = ExportSection::new();
                for export in reader {
                    let export = export?;
                    if export.kind != ExternalKind::Tag {
                        lowering.parse_export(&mut section, export);
                    }
                }
                module.section(&section)
            }
            Payload::StartSection { func, .. } => {
                module.section(&StartSection { function_index: lowering.function_index(func) })
            }
            Payload::CodeSectionStart { .. } => {
                let mut section = CodeSection::new();
                let reader =
                    CodeSectionReader::new(BinaryReader::new(unchanged.data, range.start))?;
                for (code, &ty) in reader.into_iter().zip(&signatures) {
                    section.function(&body::lower(
                        &mut lowering,
                        &outline.types[ty as usize],
                        &code?,
                    )?);
                }
                module.section(&section)
            }
            _ => continue,
        };
    }
    Ok(module.finish())
}
