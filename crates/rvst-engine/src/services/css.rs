//! Answers the CSS Object Model: declarations, rules, computed styles and media queries.

use rvst_core::NodeId;
use rvst_style::cssom::{self, Declarations, Nesting};
use rvst_style::{Pseudo, SheetEdit, SheetOwner};
use serde::Deserialize;

use super::{Answer, json};
use crate::Engine;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    Normalize {
        text: String,
    },
    Names {
        text: String,
    },
    Get {
        text: String,
        name: String,
    },
    /// Answers with the new text, or with null if the value is invalid.
    Set {
        text: String,
        name: String,
        value: String,
        important: bool,
    },
    Computed {
        node: NodeId,
        pseudo: Option<String>,
        name: String,
    },
    ComputedNames {
        node: NodeId,
    },
    Supports {
        condition: String,
    },
    IsValidDeclaration {
        name: String,
        value: String,
    },
    SupportsDeclaration {
        name: String,
        value: String,
    },
    MatchMedia {
        queries: Vec<String>,
    },
    Contents {
        text: String,
        nesting: Nesting,
    },
    SheetText {
        node: NodeId,
    },
    EditSheet {
        owner: SheetOwner,
        edit: SheetEdit,
    },
    Adopt {
        scope: NodeId,
        sheets: Vec<u32>,
    },
    RegisterProperty {
        name: String,
        syntax: String,
        inherits: bool,
        initial: Option<String>,
    },
    SetBase {
        url: String,
    },
    /// Starts to load the links that have been added.
    Load,
}

pub(super) fn serve(engine: &mut Engine, request: Request) -> Answer {
    match request {
        Request::Normalize { text } => {
            let mut block = Declarations::parse(&text);
            engine.styles.note_complaints(std::mem::take(&mut block.complaints));
            return json(block.to_string());
        }
        Request::Names { text } => return json(Declarations::parse(&text).names()),
        Request::Get { text, name } => return json(Declarations::parse(&text).get(&name)),
        Request::Set { text, name, value, important } => {
            let mut block = Declarations::parse(&text);
            let edited = block.set(&name, &value, important).then(|| block.to_string());
            engine.styles.note_complaints(block.complaints);
            return json(edited);
        }
        Request::Computed { node, pseudo, name } => {
            return json(
                engine
                    .resolved_value(node, pseudo.as_deref().and_then(Pseudo::named), &name)
                    .unwrap_or_default(),
            );
        }
        Request::ComputedNames { node } => {
            engine.update_style();
            let style = engine.styles.compute(&engine.document, node, None);
            let customs = style.map(|style| style.custom.names()).unwrap_or_default();
            return json(
                cssom::computed_names()
                    .into_iter()
                    .chain(customs.iter().map(|name| &**name))
                    .collect::<Vec<_>>(),
            );
        }
        Request::Supports { condition } => return json(cssom::supports(&condition)),
        Request::SupportsDeclaration { name, value } => {
            return json(cssom::supports_declaration(&name, &value));
        }
        Request::IsValidDeclaration { name, value } => {
            return json(cssom::is_valid_declaration(&name, &value));
        }
        Request::MatchMedia { queries } => {
            return json(
                queries
                    .iter()
                    .map(|query| cssom::matches_media(query, &engine.viewport))
                    .collect::<Vec<_>>(),
            );
        }
        Request::Contents { text, nesting } => return json(cssom::read_contents(&text, nesting)),
        Request::SheetText { node } => {
            engine.update_style();
            return json(engine.styles.sheet_text(node));
        }
        Request::RegisterProperty { name, syntax, inherits, initial } => {
            return json(engine.styles.register_property(
                &engine.document,
                &name,
                &syntax,
                inherits,
                initial.as_deref(),
            ));
        }
        Request::EditSheet { owner, edit } => {
            engine.styles.edit_sheet(&engine.document, owner, edit)
        }
        Request::Adopt { scope, sheets } => {
            engine.styles.adopt_sheets(&engine.document, scope, sheets)
        }
        Request::SetBase { url } => engine.styles.set_base_url(&url),
        Request::Load => engine.update_style(),
    }
    json(())
}
