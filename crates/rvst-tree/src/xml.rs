//! Parses an XML file into the same tokens as HTML.

use encoding_rs::{Encoding, UTF_8};
use xml::attribute::OwnedAttribute;
use xml::reader::{ParserConfig, XmlEvent};

use crate::Namespace;
use crate::html::Token;

/// How many bytes entities may add to a file. Real ones abbreviate a namespace or a style.
const MAX_GROWTH: usize = 16 << 20;
/// What an element counts for towards that, besides its attributes.
const ELEMENT_BYTES: usize = 4;
const XLINK: &str = "http://www.w3.org/1999/xlink";

/// Why a file is not XML that can be read.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum XmlError {
    #[error("it is not well-formed XML: {0}")]
    Malformed(#[from] xml::reader::Error),
    #[error("its XML entities expand to more than {} MB", MAX_GROWTH >> 20)]
    TooLarge,
}

fn config() -> ParserConfig {
    ParserConfig::new()
        .ignore_invalid_encoding_declarations(true)
        .whitespace_to_characters(true)
        .cdata_to_characters(true)
        .allow_multiple_root_elements(false)
}

/// The parser reads the declaration, but decodes few of the encodings that one may name.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match config().create_reader(bytes).next() {
        Ok(XmlEvent::StartDocument { encoding, .. }) => {
            Encoding::for_label(encoding.as_bytes()).map(Encoding::output_encoding)
        }
        _ => None,
    }
}

fn attribute(OwnedAttribute { name, value }: OwnedAttribute) -> (String, String) {
    let prefix =
        if name.namespace_ref() == Some(XLINK) { Some("xlink") } else { name.prefix_ref() };
    match prefix {
        Some(prefix) => (format!("{prefix}:{}", name.local_name), value),
        None => (name.local_name, value),
    }
}

/// Parses a whole document. Entities that lie in other files are never read.
pub fn parse(bytes: &[u8]) -> Result<Vec<Token>, XmlError> {
    let (text, ..) = declared_encoding(bytes).unwrap_or(UTF_8).decode(bytes);
    let mut room = text.len() + MAX_GROWTH;
    let reader = config()
        .override_encoding(Some(xml::Encoding::Utf8))
        .max_entity_expansion_depth(u8::MAX)
        .max_attribute_length(room)
        .max_data_length(room)
        .create_reader(text.as_bytes());
    let mut tokens = Vec::new();
    for event in reader {
        let (token, size) = match event? {
            XmlEvent::StartElement { name, attributes, .. } => {
                let namespace = match name.namespace_ref() {
                    Some("http://www.w3.org/2000/svg") => Namespace::Svg,
                    Some("http://www.w3.org/1999/xhtml") => Namespace::Html,
                    Some("http://www.w3.org/1998/Math/MathML") => Namespace::MathMl,
                    _ => Namespace::Other,
                };
                let size: usize = attributes.iter().map(|each| each.value.len()).sum();
                let attributes = attributes.into_iter().map(attribute).collect();
                (Token::Open { name: name.local_name, namespace, attributes }, size + ELEMENT_BYTES)
            }
            XmlEvent::EndElement { .. } => (Token::Close, 0),
            XmlEvent::Characters(text) => {
                let size = text.len();
                (Token::Text(text), size)
            }
            _ => continue,
        };
        room = room.checked_sub(size).ok_or(XmlError::TooLarge)?;
        tokens.push(token);
    }
    Ok(tokens)
}
