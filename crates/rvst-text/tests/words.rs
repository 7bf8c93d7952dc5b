//! Where words begin and end.

use rvst_text::{BreakRules, Segmenter, word_around};

#[test]
fn thai_wraps_and_is_selected_by_words() {
    let (text, mut found) = ("go ทุกสองสัปดาห์ 日本", Vec::new());
    Segmenter::default().break_opportunities(
        text,
        0..text.len(),
        BreakRules::default(),
        &mut found,
    );
    assert_eq!(found, [3, 12, 21, 43, 46]);
    assert_eq!(&text[word_around(text, 15)], "สอง");
    assert_eq!(&text[word_around(text, 43)], "日");
}
