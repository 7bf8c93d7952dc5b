//! A field's text as runs, one for each line, by which a reader follows the caret and the typing.

use accesskit::{Node, NodeId, Role, TextPosition, TextSelection};

fn run_id(field: NodeId, line: usize) -> NodeId {
    NodeId(field.0 + 1 + line as u64)
}

/// A position as its line and the code points before it on that line.
pub(super) fn line_and_column(position: TextPosition) -> (u32, usize) {
    ((position.node.0 as u32).saturating_sub(1), position.character_index)
}

pub(super) fn runs(field: NodeId, text: &str) -> Vec<(NodeId, Node)> {
    // The caret needs a run to be in, even on an empty last line.
    let last = (text.is_empty() || text.ends_with('\n')).then_some("");
    let run = |(index, line): (usize, &str)| {
        let mut run = Node::new(Role::TextRun);
        let before = |at: usize| line[..at].chars().next_back();
        let word_starts = line.char_indices().enumerate().filter_map(|(count, (at, each))| {
            let starts = !each.is_whitespace() && before(at).is_none_or(char::is_whitespace);
            u8::try_from(count).ok().filter(|_| starts)
        });
        run.set_value(line);
        run.set_character_lengths(
            line.chars().map(|each| each.len_utf8() as u8).collect::<Vec<_>>(),
        );
        run.set_word_starts(word_starts.collect::<Vec<_>>());
        (run_id(field, index), run)
    };
    text.split_inclusive('\n').chain(last).enumerate().map(run).collect()
}

/// The selection between two offsets, which count UTF-16 units.
pub(super) fn selection(
    field: NodeId,
    text: &str,
    (anchor, focus): (usize, usize),
) -> TextSelection {
    let position = |offset: usize| {
        let (mut line, mut character_index, mut units) = (0, 0, 0);
        for each in text.chars() {
            units += each.len_utf16();
            if units > offset {
                break;
            }
            (line, character_index) =
                if each == '\n' { (line + 1, 0) } else { (line, character_index + 1) };
        }
        TextPosition { node: run_id(field, line), character_index }
    };
    TextSelection { anchor: position(anchor), focus: position(focus) }
}
