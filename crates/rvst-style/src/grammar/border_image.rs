//! The values of `border-image`.

use std::marker::PhantomData;

use super::*;
use crate::syntax::*;
use crate::values::*;

/// One to four values, spread over the sides.
pub(crate) struct Four<G>(PhantomData<G>);

impl<G: Grammar> Grammar for Four<G> {
    type Value = [G::Value; 4];

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        four(&input.repeat(|input| G::parse(input, cx)))
    }

    fn write(value: &Self::Value) -> String {
        write_four(&value.each_ref().map(G::write))
    }
}

impl Grammar for Share {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let number = input.parse::<Positive<Number>>(cx).map(Self::Number);
        number.or_else(|| input.parse::<Positive<Lp>>(cx).map(Self::Length))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Number(number) => write_number(*number),
            Self::Length(length) => Lp::write(length),
        }
    }
}

reads!(Slice as Share: |input, cx| {
    let is_unitless = |share: &Share| matches!(share, Share::Number(_) | Share::Length(LengthPercentage::Percent(_)));
    Share::parse(input, cx).filter(is_unitless)
});

impl Grammar for BorderSlices {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let fill = input.word("fill");
        Some(Self { sides: Four::<Slice>::parse(input, cx)?, fill: fill || input.word("fill") })
    }

    fn write(value: &Self) -> String {
        Four::<Slice>::write(&value.sides) + if value.fill { " fill" } else { "" }
    }
}
