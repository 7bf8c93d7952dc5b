//! Grid tracks, areas and placements.

use super::*;
use crate::syntax::*;
use crate::values::*;

const BREADTH_WORDS: &[(&str, TrackBreadth)] = &[
    ("auto", TrackBreadth::Auto),
    ("min-content", TrackBreadth::MinContent),
    ("max-content", TrackBreadth::MaxContent),
];

impl Grammar for TrackBreadth {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let fraction = input.take(|token| match token {
            Token::Dimension(share @ 0.0.., unit) if &**unit == "fr" => {
                Some(Self::Fraction(math::finite(*share)))
            }
            _ => None,
        });
        fraction
            .or_else(|| input.choose(BREADTH_WORDS))
            .or_else(|| input.parse::<Positive<Lp>>(cx).map(Self::Length))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Length(length) => Lp::write(length),
            Self::Fraction(share) => write_number(*share) + "fr",
            _ => word_for(BREADTH_WORDS, value),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Length(from), Self::Length(to)) => {
                Positive::<Lp>::mix(from, to, weights).map(Self::Length)
            }
            (Self::Fraction(from), Self::Fraction(to)) => {
                Some(Self::Fraction(weights.number(*from, *to).max(0.0)))
            }
            _ => (from == to).then(|| from.clone()),
        }
    }
}

impl Grammar for TrackSize {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if let Some(mut inside) = input.call("minmax") {
            let least = inside
                .parse::<TrackBreadth>(cx)
                .filter(|it| !matches!(it, TrackBreadth::Fraction(_)))?;
            inside.expect(',')?;
            return Some(Self::MinMax(least, inside.only::<TrackBreadth>(cx)?));
        }
        match input.call("fit-content") {
            Some(inside) => inside.only::<Positive<Lp>>(cx).map(Self::FitContent),
            None => TrackBreadth::parse(input, cx).map(Self::Breadth),
        }
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Breadth(breadth) => TrackBreadth::write(breadth),
            Self::MinMax(least, most) => {
                format!("minmax({})", join([least, most], ", ", TrackBreadth::write))
            }
            Self::FitContent(limit) => format!("fit-content({})", Lp::write(limit)),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let mix = |from, to| TrackBreadth::mix(from, to, weights);
        Some(match (from, to) {
            (Self::Breadth(from), Self::Breadth(to)) => Self::Breadth(mix(from, to)?),
            (Self::MinMax(a, b), Self::MinMax(c, d)) => Self::MinMax(mix(a, c)?, mix(b, d)?),
            (Self::FitContent(from), Self::FitContent(to)) => {
                Self::FitContent(Positive::<Lp>::mix(from, to, weights)?)
            }
            _ => return None,
        })
    }
}

const RESERVED: &[&str] = &["span", "auto"];

fn line_names(input: &mut Input) -> Option<Vec<Name>> {
    let Some(mut inside) = input.brackets() else { return Some(Vec::new()) };
    let names = inside.repeat(|input| input.custom_ident(RESERVED));
    inside.finish(names)
}

/// One item or more, and the names of the lines around them.
fn between_lines<T>(
    input: &mut Input,
    item: impl Fn(&mut Input) -> Option<T>,
) -> Option<(Vec<T>, Vec<Vec<Name>>)> {
    let (mut items, mut names) = (Vec::new(), vec![line_names(input)?]);
    while let Some(found) = input.attempt(&item) {
        items.push(found);
        names.push(line_names(input)?);
    }
    (1..=usize::from(MAX_GRID_TRACKS)).contains(&items.len()).then_some((items, names))
}

fn write_between_lines<T>(
    items: &[T],
    names: &[Vec<Name>],
    write: impl Fn(&T) -> String,
) -> String {
    let mut parts = Vec::new();
    for (index, names) in names.iter().enumerate() {
        if !names.is_empty() {
            parts.push(format!("[{}]", join(names, " ", Ident::write)));
        }
        parts.extend(items.get(index).map(&write));
    }
    parts.join(" ")
}

const AUTO_COUNTS: &[(&str, RepeatCount)] =
    &[("auto-fill", RepeatCount::AutoFill), ("auto-fit", RepeatCount::AutoFit)];

impl Grammar for TrackEntry {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let Some(mut inside) = input.call("repeat") else {
            return TrackSize::parse(input, cx).map(Self::Track);
        };
        let auto = inside.choose(AUTO_COUNTS);
        let times = if auto.is_some() { 1 } else { inside.parse::<Count>(cx)? };
        inside.expect(',')?;
        let (tracks, line_names) = between_lines(&mut inside, |input| TrackSize::parse(input, cx))?;
        let most = i32::from(MAX_GRID_TRACKS) / tracks.len() as i32;
        let count = auto.unwrap_or(RepeatCount::Count(times.min(most) as u16));
        inside.finish(Self::Repeat { count, tracks, line_names })
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Track(track) => TrackSize::write(track),
            Self::Repeat { count, tracks, line_names } => {
                let count = match count {
                    RepeatCount::Count(times) => times.to_string(),
                    _ => word_for(AUTO_COUNTS, count),
                };
                format!(
                    "repeat({count}, {})",
                    write_between_lines(tracks, line_names, TrackSize::write)
                )
            }
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Track(from), Self::Track(to)) => {
                TrackSize::mix(from, to, weights).map(Self::Track)
            }
            (
                Self::Repeat { count, tracks, line_names },
                Self::Repeat { count: other, tracks: ends, .. },
            ) if count == other => {
                let tracks = mix_pairwise::<TrackSize>(tracks, ends, weights)?;
                Some(Self::Repeat { count: *count, tracks, line_names: line_names.clone() })
            }
            _ => None,
        }
    }
}

fn mix_pairwise<G: Grammar>(
    from: &[G::Value],
    to: &[G::Value],
    weights: Weights,
) -> Option<Vec<G::Value>> {
    (from.len() == to.len())
        .then(|| from.iter().zip(to).map(|(from, to)| G::mix(from, to, weights)).collect())?
}

/// Whether a list that repeats to fill its container has only tracks of a known size.
fn can_fill(entries: &[TrackEntry]) -> bool {
    let is_length = |breadth: &TrackBreadth| matches!(breadth, TrackBreadth::Length(_));
    let is_fixed = |track: &TrackSize| match track {
        TrackSize::Breadth(breadth) => is_length(breadth),
        TrackSize::MinMax(least, most) => is_length(least) || is_length(most),
        TrackSize::FitContent(_) => false,
    };
    entries.iter().all(|entry| match entry {
        TrackEntry::Track(track) => is_fixed(track),
        TrackEntry::Repeat { tracks, .. } => tracks.iter().all(is_fixed),
    })
}

/// What follows `subgrid`.
fn subgrid(input: &mut Input, cx: &Context) -> Option<TrackList> {
    let lines = |input: &mut Input| {
        input.repeat(|input| {
            matches!(input.peek()?, Token::Block('[', _)).then(|| line_names(input))?
        })
    };
    let (mut line_names, mut filling_names) = (lines(input), 0..0);
    while let Some(mut inside) = input.call("repeat") {
        let fills = filling_names.is_empty() && inside.word("auto-fill");
        let times = if fills { 1 } else { inside.parse::<Count>(cx)? as usize };
        inside.expect(',')?;
        let group = lines(&mut inside);
        let (group, start) = (inside.finish(group).filter(|it| !it.is_empty())?, line_names.len());
        let room = (usize::from(MAX_GRID_TRACKS) + 1).saturating_sub(start);
        line_names.extend(
            group.iter().cycle().take(group.len().saturating_mul(times).min(room)).cloned(),
        );
        if fills {
            filling_names = start..line_names.len();
        }
        line_names.extend(lines(input));
    }
    Some(TrackList { entries: Vec::new(), line_names, subgrid: true, filling_names })
}

impl Grammar for TrackList {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("subgrid") {
            return subgrid(input, cx);
        }
        let (entries, line_names) = between_lines(input, |input| TrackEntry::parse(input, cx))?;
        let fills = |entry: &&TrackEntry| {
            matches!(
                entry,
                TrackEntry::Repeat { count: RepeatCount::AutoFill | RepeatCount::AutoFit, .. }
            )
        };
        let filling = entries.iter().filter(fills).count();
        (filling == 0 || (filling == 1 && can_fill(&entries))).then_some(Self {
            entries,
            line_names,
            ..Self::default()
        })
    }

    fn write(value: &Self) -> String {
        if !value.subgrid {
            return write_between_lines(&value.entries, &value.line_names, TrackEntry::write);
        }
        let mut text = String::from("subgrid");
        for (index, names) in value.line_names.iter().enumerate() {
            let fills = |at: usize| value.filling_names.contains(&at);
            let before = if fills(index) && index == value.filling_names.start {
                "repeat(auto-fill, "
            } else {
                ""
            };
            let after = if fills(index) && !fills(index + 1) { ")" } else { "" };
            text += &format!(" {before}[{}]{after}", join(names, " ", Ident::write));
        }
        text
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        Some(Self {
            entries: mix_pairwise::<TrackEntry>(&from.entries, &to.entries, weights)?,
            ..to.clone()
        })
    }
}

/// The cells of one row of areas; none for a cell that has no name.
fn cells(row: &str) -> Vec<Option<&str>> {
    let mut cells = Vec::new();
    for mut word in row.split_ascii_whitespace() {
        while !word.is_empty() {
            let is_blank = word.starts_with('.');
            let (cell, rest) =
                word.split_at(word.find(|c| (c == '.') != is_blank).unwrap_or(word.len()));
            cells.push((!is_blank).then_some(cell));
            word = rest;
        }
    }
    cells
}

impl Grammar for GridAreas {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        let table = input.repeat(|input| input.text().map(|row| cells(row)));
        let count = |length: usize| {
            u16::try_from(length).ok().filter(|n| (1..=MAX_GRID_TRACKS).contains(n))
        };
        let (rows, columns) = (count(table.len())?, count(table[0].len())?);
        let mut areas: Vec<GridArea> = Vec::new();
        let mut found = rustc_hash::FxHashMap::<&str, (usize, usize)>::default();
        for (row, cells) in (0..).zip(&table) {
            (cells.len() == table[0].len()).then_some(())?;
            for (column, name) in (0..).zip(cells).filter_map(|(at, cell)| Some((at, (*cell)?))) {
                let (index, cell_count) = found.entry(name).or_insert_with(|| {
                    areas.push(GridArea {
                        name: name.into(),
                        rows: row..row,
                        columns: column..column,
                    });
                    (areas.len() - 1, 0)
                });
                let area = &mut areas[*index];
                area.rows.end = row + 1;
                area.columns = area.columns.start.min(column)..area.columns.end.max(column + 1);
                *cell_count += 1;
            }
        }
        let is_rectangle = |&(index, cells): &(usize, usize)| {
            areas[index].rows.len() * areas[index].columns.len() == cells
        };
        found.values().all(is_rectangle).then_some(Self { areas, rows, columns })
    }

    fn write(value: &Self) -> String {
        join(0..value.rows, " ", |row| {
            write_string(&join(0..value.columns, " ", |column| {
                let area = value
                    .areas
                    .iter()
                    .find(|area| area.rows.contains(&row) && area.columns.contains(&column));
                area.map_or(".", |area| &area.name).into()
            }))
        })
    }
}

impl Grammar for GridLine {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("auto") {
            return Some(Self::Auto);
        }
        let span = input.word("span");
        let number = input.parse::<Integer>(cx);
        let name = input.custom_ident(RESERVED);
        let limit = i32::from(MAX_GRID_TRACKS);
        let number =
            number.or_else(|| input.parse::<Integer>(cx)).map(|it| it.clamp(-limit, limit));
        match (span || input.word("span"), number) {
            (true, Some(count @ 1..)) => Some(Self::Span(count as u16, name)),
            (true, None) => Some(Self::Span(1, Some(name?))),
            (true, _) | (_, Some(0)) => None,
            (false, Some(line)) => Some(Self::Line(line as i16, name)),
            (false, None) => name.map(Self::Area),
        }
    }

    fn write(value: &Self) -> String {
        let suffix = |name: &Option<Name>| {
            name.as_ref().map_or_else(String::new, |name| format!(" {}", write_ident(name)))
        };
        match value {
            Self::Auto => "auto".into(),
            Self::Area(name) => write_ident(name),
            Self::Line(line, name) => format!("{line}{}", suffix(name)),
            Self::Span(count, name) => format!("span {count}{}", suffix(name)),
        }
    }
}

impl Grammar for GridAutoFlow {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        let dense = input.word("dense");
        let column = input.choose(&[("row", false), ("column", true)]);
        (dense || column.is_some())
            .then(|| Self { column: column == Some(true), dense: dense || input.word("dense") })
    }

    fn write(value: &Self) -> String {
        ["row", "column", "dense", "column dense"]
            [usize::from(value.column) + 2 * usize::from(value.dense)]
        .into()
    }
}
