//! Answers the CSS Object Model: declarations, rules, computed styles and media queries.

use rvst_core::NodeId;
use rvst_protocol::Result;
use rvst_protocol::services::css::{Contents, Css, Nesting, SheetEdit, SheetOwner};
use rvst_style::cssom;

use crate::Engine;

impl Css for Engine {
    fn normalize(&mut self, block: String) -> Result<String> {
        Ok(self.blocks.read(block, |block| {
            self.styles.note_complaints(std::mem::take(&mut block.complaints));
            block.to_string()
        }))
    }

    fn names(&mut self, block: String) -> Result<Vec<String>> {
        Ok(self.blocks.read(block, |block| block.names().into_iter().map(Into::into).collect()))
    }

    fn get(&mut self, block: String, name: String) -> Result<Option<(String, bool)>> {
        Ok(self.blocks.read(block, |block| block.get(&name)))
    }

    fn set(
        &mut self,
        block: String,
        name: String,
        value: String,
        important: bool,
    ) -> Result<Option<String>> {
        let mut parsed = self.blocks.take(&block);
        let edited = parsed.set(&name, &value, important).then(|| parsed.to_string());
        self.styles.note_complaints(std::mem::take(&mut parsed.complaints));
        self.blocks.keep(edited.clone().unwrap_or(block), parsed);
        Ok(edited)
    }

    fn computed(&mut self, node: NodeId, pseudo: Option<String>, name: String) -> Result<String> {
        let pseudo = pseudo.as_deref().map_or(Some(None), cssom::read_pseudo);
        Ok(pseudo.and_then(|pseudo| self.resolved_value(node, pseudo, &name)).unwrap_or_default())
    }

    fn computed_names(&mut self, node: NodeId, pseudo: Option<String>) -> Result<Vec<String>> {
        self.update_style();
        let pseudo = pseudo.as_deref().map_or(Some(None), cssom::read_pseudo);
        let style = pseudo.and_then(|pseudo| self.styles.compute(&self.document, node, pseudo));
        let Some(style) = style else { return Ok(Vec::new()) };
        let customs = self.styles.custom_names(&style);
        let names = cssom::computed_names().into_iter().chain(customs.iter().map(|name| &**name));
        Ok(names.map(Into::into).collect())
    }

    fn supports(&mut self, condition: String) -> Result<bool> {
        Ok(cssom::supports(&condition))
    }

    fn supports_declaration(&mut self, name: String, value: String) -> Result<bool> {
        Ok(cssom::supports_declaration(&name, &value))
    }

    fn is_valid_declaration(&mut self, name: String, value: String) -> Result<bool> {
        Ok(cssom::is_valid_declaration(&name, &value))
    }

    fn match_media(&mut self, queries: Vec<String>) -> Result<Vec<bool>> {
        Ok(queries.iter().map(|query| cssom::matches_media(query, &self.viewport)).collect())
    }

    fn serialize_selector(
        &mut self,
        text: String,
        is_nested: bool,
        namespaces: String,
    ) -> Result<Option<String>> {
        Ok(cssom::serialize_selector(&text, is_nested, &namespaces))
    }

    fn descriptors(&mut self, block: String) -> Result<Vec<(String, String)>> {
        Ok(cssom::read_descriptors(&block))
    }

    fn contents(&mut self, text: String, nesting: Nesting, namespaces: String) -> Result<Contents> {
        Ok(cssom::read_contents(&text, nesting, &namespaces))
    }

    fn sheet_text(&mut self, node: NodeId) -> Result<Option<String>> {
        self.update_style();
        Ok(self.styles.sheet_text(node).map(Into::into))
    }

    fn imported_text(&mut self, url: String) -> Result<Option<String>> {
        self.update_style();
        Ok(self.styles.imported_text(&url).map(|text| text.to_string()))
    }

    fn edit_sheet(&mut self, owner: SheetOwner, edit: SheetEdit) -> Result<()> {
        self.styles.edit_sheet(&self.document, owner, edit);
        Ok(())
    }

    fn adopt(&mut self, scope: NodeId, sheets: Vec<u32>) -> Result<()> {
        self.styles.adopt_sheets(&self.document, scope, sheets);
        Ok(())
    }

    fn register_property(
        &mut self,
        name: String,
        syntax: String,
        inherits: bool,
        initial: Option<String>,
    ) -> Result<bool> {
        let initial = initial.as_deref();
        Ok(self.styles.register_property(&self.document, &name, &syntax, inherits, initial))
    }

    fn set_base(&mut self, url: String) -> Result<()> {
        self.styles.set_base_url(&url);
        Ok(())
    }

    fn load(&mut self) -> Result<()> {
        self.update_style();
        Ok(())
    }
}
