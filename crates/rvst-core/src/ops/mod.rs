//! The op buffer: how the bridge tells the engine what changed in the document.
//!
//! A flush is a slice of 32-bit words and one string. Each op is its code, then its fields in
//! order. A `Text` field is one word, its length in UTF-16 units, and takes that much from the
//! front of the string. An `Ids` field is a count and then the ids. The list below is the only
//! definition: `npm run generate` writes the bridge's encoders from it.

mod reader;

use reader::Field;
pub use reader::{DecodeError, Reader};

use crate::NodeId;

/// A node that must be there.
pub type Id = NodeId;
/// A node, or zero for none.
pub type MaybeId = Option<NodeId>;
/// A plain number.
pub type Word = u32;
/// The index that [`Op::DefineName`] gave to a tag's or an attribute's name.
pub type Name = u32;
/// A string.
pub type Text<'a> = &'a str;
/// A list of nodes.
pub type Ids<'a> = &'a [u32];

macro_rules! ops {
    ($($(#[$doc:meta])* $code:literal $name:ident { $($field:ident: $kind:ty),* $(,)? })*) => {
        /// One change. A `before` of none appends; a `parent` of none starts a template.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[allow(missing_docs, reason = "each op describes its fields")]
        pub enum Op<'a> {
            $($(#[$doc])* $name { $($field: $kind),* }),*
        }

        impl<'a> Op<'a> {
            #[inline]
            fn read(code: u32, reader: &mut Reader<'a>) -> Result<Self, DecodeError> {
                match code {
                    $($code => Ok(Op::$name { $($field: Field::read(reader)?),* }),)*
                    _ => Err(DecodeError::UnknownOp(code)),
                }
            }
        }
    };
}

ops! {
    /// Gives a name an index: the next unused one, or an earlier one to replace it.
    1 DefineName { name: Name, text: Text<'a> }
    /// Adds an element. Namespaces: 0 HTML, 1 SVG, 2 MathML, 3 any other.
    2 CreateElement { id: Id, parent: MaybeId, before: MaybeId, namespace: Word, name: Name }
    /// Adds a text node. Comments are not mirrored.
    3 CreateText { id: Id, parent: MaybeId, before: MaybeId, text: Text<'a> }
    /// Moves a connected node with its subtree.
    4 Move { id: Id, parent: Id, before: MaybeId }
    /// Drops a node with its subtree and shadow trees, which frees their ids.
    5 Remove { id: Id }
    /// Drops all of a node's children.
    6 RemoveChildren { id: Id }
    /// Replaces a text node's data.
    7 SetText { id: Id, text: Text<'a> }
    /// Sets an attribute by its qualified name. `class` and `style` travel this way too.
    8 SetAttribute { id: Id, name: Name, value: Text<'a> }
    /// Removes an attribute.
    9 RemoveAttribute { id: Id, name: Name }
    /// Replaces all of an element's `ElementState` bits.
    10 SetState { id: Id, state: Word }
    /// Gives a host its shadow root, `id`. `userAgent` is 1 for the inside of a built-in control.
    11 AttachShadow { id: Id, host: Id, user_agent: Word }
    /// Says which of the host's children a slot shows. With none it shows its own.
    12 AssignSlot { slot: Id, nodes: Ids<'a> }
    /// Lists the top layer's elements, lowest first.
    13 SetTopLayer { nodes: Ids<'a> }
    /// Turns the parentless subtree at `root` into a template, which frees its ids.
    14 SaveTemplate { template: Word, root: Id }
    /// Adds a copy of a template, whose nodes take `ids` in tree order.
    15 Instantiate { template: Word, parent: Id, before: MaybeId, ids: Ids<'a> }
    /// Forgets a template.
    16 DropTemplate { template: Word }
}
