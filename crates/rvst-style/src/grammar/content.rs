//! Generated content, counters, quotes and list markers.

use super::*;
use crate::syntax::*;
use crate::values::*;

impl Grammar for ListStyleType {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("none") {
            return Some(Self::None);
        }
        if let Some(inside) = input.call("symbols") {
            let text = format!("symbols({})", write_tokens(inside.0));
            return Some(Self::Defined(text.into(), Some(CounterRule::of_symbols(inside)?.into())));
        }
        let plain =
            input.keyword().map(Self::Style).or_else(|| input.text().cloned().map(Self::Text));
        plain.or_else(|| {
            let name = input.custom_ident(&[])?;
            let rule = CounterRule::named(&name, cx.around(Uses::STYLE).definitions, 0);
            Some(Self::Defined(write_ident(&name).into(), rule.map(Into::into)))
        })
    }

    fn write(value: &Self) -> String {
        match value {
            Self::None => "none".into(),
            Self::Style(style) => style.as_str().into(),
            Self::Defined(text, _) => text.to_string(),
            Self::Text(text) => write_string(text),
        }
    }
}

impl Grammar for QuotePair {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        Some(Self { open: input.text()?.clone(), close: input.text()?.clone() })
    }

    fn write(value: &Self) -> String {
        format!("{} {}", write_string(&value.open), write_string(&value.close))
    }
}

/// A counter's name and a number, which is `DEFAULT` where it is left out.
pub(crate) struct Counter<const DEFAULT: i32>;

impl<const DEFAULT: i32> Grammar for Counter<DEFAULT> {
    type Value = CounterChange;

    fn parse(input: &mut Input, cx: &Context) -> Option<CounterChange> {
        let name = Ident::parse(input, cx)?;
        Some(CounterChange { name, value: input.parse::<Integer>(cx).unwrap_or(DEFAULT) })
    }

    fn write(value: &CounterChange) -> String {
        format!("{} {}", write_ident(&value.name), value.value)
    }
}

const QUOTES: &[(&str, ContentItem)] = &[
    ("open-quote", ContentItem::OpenQuote),
    ("close-quote", ContentItem::CloseQuote),
    ("no-open-quote", ContentItem::NoOpenQuote),
    ("no-close-quote", ContentItem::NoCloseQuote),
];

fn content_function(name: &str, mut input: Input, cx: &Context) -> Option<ContentItem> {
    let subject = input.custom_ident(&[])?;
    let separator = match name {
        "counter" => None,
        "counters" => Some(input.expect(',').and_then(|()| input.text())?.clone()),
        _ => return None,
    };
    let decimal = ListStyleType::Style(CounterStyle::Decimal);
    let style = if input.delim(',') { input.parse::<ListStyleType>(cx)? } else { decimal };
    input.finish(match separator {
        Some(separator) => ContentItem::Counters { name: subject, separator, style },
        None => ContentItem::Counter { name: subject, style },
    })
}

impl Grammar for ContentItem {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if let Token::Ident(_) = input.peek()? {
            return input.choose(QUOTES);
        }
        let text = input.text().cloned().map(Self::Text);
        text.or_else(|| input.parse::<Image>(cx).map(Self::Image)).or_else(|| {
            input.function().and_then(|(name, inside)| content_function(name, inside, cx))
        })
    }

    fn write(value: &Self) -> String {
        let suffix = |style: &ListStyleType| match style {
            ListStyleType::Style(CounterStyle::Decimal) => String::new(),
            _ => format!(", {}", ListStyleType::write(style)),
        };
        match value {
            Self::Text(text) => write_string(text),
            Self::Image(image) => Image::write(image),
            Self::Counter { name, style } => {
                format!("counter({}{})", write_ident(name), suffix(style))
            }
            Self::Counters { name, separator, style } => {
                format!(
                    "counters({}, {}{})",
                    write_ident(name),
                    write_string(separator),
                    suffix(style)
                )
            }
            _ => word_for(QUOTES, value),
        }
    }
}

impl Grammar for Content {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        input.choose(&[("normal", Self::Normal), ("none", Self::None)]).or_else(|| {
            let items = input.parse::<Spaces<ContentItem>>(cx)?;
            // What follows a slash is for speech alone.
            if input.delim('/') {
                input.parse::<Spaces<ContentItem>>(cx)?;
            }
            Some(Self::Items(items))
        })
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Normal => "normal".into(),
            Self::None => "none".into(),
            Self::Items(items) => Spaces::<ContentItem>::write(items),
        }
    }
}
