//! `calc-size()`, which is also what lets a keyword such as `auto` be interpolated.
//!
//! <https://drafts.csswg.org/css-values-5/#interp-calc-size>

use std::rc::Rc;

use super::math::{add, scale};
use super::*;
use crate::syntax::*;
use crate::values::*;

impl Sizing {
    /// The same size as a `calc-size()`, unless it is `none`.
    pub(crate) fn derived(&self) -> Option<Rc<CalcSize>> {
        match self {
            Self::Derived(size) => Some(size.clone()),
            Self::None => None,
            basis => Some(Rc::new(CalcSize { basis: basis.clone(), calculation: Calc::Size })),
        }
    }
}

impl CalcSize {
    /// The calculation, with a basis that is a length written into it.
    fn expanded(&self) -> Calc {
        match &self.basis {
            Sizing::Length(length) => self.calculation.with_size(&to_calc(length)),
            _ => self.calculation.clone(),
        }
    }
}

impl Grammar for CalcSize {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let mut inside = input.call("calc-size")?;
        let is_any = inside.word("any");
        let basis = if is_any {
            Sizing::Length(LengthPercentage::ZERO)
        } else {
            Sizing::parse(&mut inside, cx)?
        }
        .derived()?;
        inside.expect(',')?;
        let sum = [Token::Function("calc".into(), inside.0.into())];
        let operands = if is_any { Operands::empty() } else { Operands::SIZE };
        let calculation = to_calc(&cx.allowing(operands, || Input(&sum).only::<Lp>(cx))?);
        Some(Self {
            basis: basis.basis.clone(),
            calculation: calculation.with_size(&basis.calculation),
        })
    }

    fn write(value: &Self) -> String {
        format!(
            "calc-size({}, {})",
            Sizing::write(&value.basis),
            write_calc(&value.calculation, "")
        )
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let basis = match (&from.basis, &to.basis) {
            (Sizing::Length(_), basis) | (basis, Sizing::Length(_)) => basis,
            (basis, other) => (basis == other).then_some(basis)?,
        };
        let (first, second) = weights.factors();
        Some(Self {
            basis: basis.clone(),
            calculation: add(scale(from.expanded(), first), scale(to.expanded(), second)),
        })
    }
}
