//! What the parser of AVIF files does not tell, read from their boxes (ISO/IEC 14496-12).

/// The type and the content of each box, up to one that is cut short.
fn boxes(mut bytes: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        let (head, size) = match number(bytes, 0, 4)? {
            0 => (8, bytes.len()),
            1 => (16, number(bytes, 8, 8)?.try_into().ok()?),
            size => (8, size as usize),
        };
        let whole = bytes.split_off(..size)?;
        Some((whole.get(4..8)?, whole.get(head..)?))
    })
}

fn find<'a>(bytes: &'a [u8], name: &str) -> Option<&'a [u8]> {
    boxes(bytes).find(|(kind, _)| *kind == name.as_bytes()).map(|(_, content)| content)
}

pub(super) fn number(bytes: &[u8], at: usize, length: usize) -> Option<u64> {
    Some(bytes.get(at..at + length)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

/// How many bytes a field has that is twice as wide in a box's later versions.
fn width(content: &[u8], narrow: usize) -> usize {
    if content.first() == Some(&0) { narrow } else { 2 * narrow }
}

/// How often the edit list fits into its track. With no edit list Chromium plays on without end.
pub(super) fn plays(file: &[u8]) -> Option<u32> {
    let track = find(find(file, "moov")?, "trak")?;
    let (header, edits) = (find(track, "tkhd")?, find(find(track, "edts")?, "elst")?);
    if edits.get(3)? & 1 == 0 {
        return Some(1);
    }
    let time = width(header, 4);
    let whole = number(header, 12 + 2 * time, time)?;
    let once = number(edits, 8, width(edits, 4)).filter(|&it| it > 0)?;
    let is_endless = whole == 0 || whole == u64::MAX >> (64 - 8 * time);
    whole.div_ceil(once).try_into().ok().filter(|_| !is_endless)
}

/// Copies of the file, each with one of the primary item's auxiliary pictures in its place.
pub(super) fn with_auxiliary_as_primary(file: &[u8]) -> Option<impl Iterator<Item = Vec<u8>>> {
    let items = find(file, "meta")?.get(4..)?;
    let (primary, references) = (find(items, "pitm")?, find(items, "iref")?);
    let (own, theirs) = (width(primary, 2), width(references, 2));
    let (id, place) = (number(primary, 4, own)?, primary.as_ptr().addr() - file.as_ptr().addr());
    Some(boxes(references.get(4..)?).filter_map(move |(kind, reference)| {
        let is_ours = kind == b"auxl" && number(reference, theirs + 2, theirs)? == id;
        let other = number(reference, 0, theirs).filter(|_| is_ours)?;
        let mut copy = file.to_vec();
        copy[place + 4..][..own].copy_from_slice(&other.to_be_bytes()[8 - own..]);
        Some(copy)
    }))
}
