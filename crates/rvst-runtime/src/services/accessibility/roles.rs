//! AccessKit's name for each ARIA role.

use accesskit::Role;
use rvst_inspect::ReaderNode;

/// Whether it is a field that the user types in.
pub(super) fn takes_text(each: &ReaderNode) -> bool {
    let role = each.entry.role.as_str();
    let is_field = matches!(each.tag.as_str(), "input" | "textarea")
        && matches!(role, "textbox" | "searchbox" | "combobox" | "spinbutton");
    is_field || is_editing_host(each)
}

/// Script gives the text of a host as its value, and none for editable content inside a host.
fn is_editing_host(each: &ReaderNode) -> bool {
    each.entry.value.is_some() && each.attribute("contenteditable").is_some_and(|it| it != "false")
}

pub(super) fn role_of(each: &ReaderNode) -> Role {
    let is_secret =
        || each.attribute("type").is_some_and(|kind| kind.eq_ignore_ascii_case("password"));
    let is_multiline =
        || each.tag == "textarea" || each.attribute("aria-multiline") == Some("true");
    match each.entry.role.as_str() {
        "textbox" if is_secret() => Role::PasswordInput,
        "textbox" if is_multiline() => Role::MultilineTextInput,
        "combobox" if takes_text(each) => Role::EditableComboBox,
        "searchbox" => Role::SearchInput,
        _ if is_editing_host(each) && each.attribute("aria-multiline") != Some("false") => {
            Role::MultilineTextInput
        }
        "alert" => Role::Alert,
        "alertdialog" => Role::AlertDialog,
        "application" => Role::Application,
        "article" => Role::Article,
        "banner" => Role::Banner,
        "blockquote" => Role::Blockquote,
        "button" => Role::Button,
        "caption" => Role::Caption,
        "cell" => Role::Cell,
        "checkbox" => Role::CheckBox,
        "code" => Role::Code,
        "columnheader" => Role::ColumnHeader,
        "combobox" => Role::ComboBox,
        "complementary" => Role::Complementary,
        "contentinfo" => Role::ContentInfo,
        "definition" => Role::Definition,
        "deletion" => Role::ContentDeletion,
        "dialog" => Role::Dialog,
        "document" => Role::Document,
        "emphasis" => Role::Emphasis,
        "feed" => Role::Feed,
        "figure" => Role::Figure,
        "form" => Role::Form,
        "grid" => Role::Grid,
        "gridcell" => Role::GridCell,
        "heading" => Role::Heading,
        "image" => Role::Image,
        "insertion" => Role::ContentInsertion,
        "link" => Role::Link,
        "list" => Role::List,
        "listbox" => Role::ListBox,
        "listitem" => Role::ListItem,
        "log" => Role::Log,
        "main" => Role::Main,
        "mark" => Role::Mark,
        "marquee" => Role::Marquee,
        "math" => Role::Math,
        "menu" => Role::Menu,
        "menubar" => Role::MenuBar,
        "menuitem" => Role::MenuItem,
        "menuitemcheckbox" => Role::MenuItemCheckBox,
        "menuitemradio" => Role::MenuItemRadio,
        "meter" => Role::Meter,
        "navigation" => Role::Navigation,
        "note" => Role::Note,
        "option" => Role::ListBoxOption,
        "paragraph" => Role::Paragraph,
        "progressbar" => Role::ProgressIndicator,
        "radio" => Role::RadioButton,
        "radiogroup" => Role::RadioGroup,
        "region" => Role::Region,
        "row" => Role::Row,
        "rowgroup" => Role::RowGroup,
        "rowheader" => Role::RowHeader,
        "scrollbar" => Role::ScrollBar,
        "search" => Role::Search,
        "separator" => Role::Splitter,
        "slider" => Role::Slider,
        "spinbutton" => Role::SpinButton,
        "status" => Role::Status,
        "strong" => Role::Strong,
        "switch" => Role::Switch,
        "tab" => Role::Tab,
        "table" => Role::Table,
        "tablist" => Role::TabList,
        "tabpanel" => Role::TabPanel,
        "term" => Role::Term,
        "text" => Role::Label,
        "textbox" => Role::TextInput,
        "time" => Role::Time,
        "timer" => Role::Timer,
        "toolbar" => Role::Toolbar,
        "tooltip" => Role::Tooltip,
        "tree" => Role::Tree,
        "treegrid" => Role::TreeGrid,
        "treeitem" => Role::TreeItem,
        // Readers pass over a generic container, name and all.
        _ if each.entry.role == "group" || each.entry.name.is_some() || each.entry.focusable => {
            Role::Group
        }
        _ => Role::GenericContainer,
    }
}
