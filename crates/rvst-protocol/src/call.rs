//! A call from script, and how its arguments are read.

use rvst_core::NodeId;
use serde::de::DeserializeOwned;

use crate::{Error, ErrorCode, Result, ServiceId};

/// The number by which script names a method: its service, its place there, and two flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MethodId(pub u32);

impl MethodId {
    /// The flag of a method whose arguments travel as numbers.
    pub const NUMERIC: u32 = 1;
    /// The flag of a method whose last argument is bytes.
    pub const TAKES_BYTES: u32 = 2;

    /// Puts the parts together.
    pub const fn new(service: ServiceId, index: u8, flags: u32) -> Self {
        Self((service as u32) << 10 | (index as u32) << 2 | flags)
    }

    /// The service that has the method.
    pub fn service(self) -> Result<ServiceId> {
        ServiceId::ALL.get((self.0 >> 10) as usize).copied().ok_or_else(|| self.unknown())
    }

    /// The error for a method that the server does not have.
    pub fn unknown(self) -> Error {
        Error::new(ErrorCode::BadRequest, format!("RVST has no method {} here", self.0))
    }
}

/// What a call carries.
#[derive(Clone, Copy, Debug)]
pub enum Arguments<'a> {
    /// Those that the method does not take are NaN. A boolean is zero or one.
    Numbers([f64; 4]),
    /// An array in JSON, and the bytes that some methods take after those.
    Json(&'a str, &'a [u8]),
}

/// One call from script.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// What is called.
    pub method: MethodId,
    /// With what.
    pub arguments: Arguments<'a>,
}

impl<'a> Call<'a> {
    /// A call of a method whose arguments are numbers.
    pub fn with_numbers(method: u32, numbers: [f64; 4]) -> Self {
        Self { method: MethodId(method), arguments: Arguments::Numbers(numbers) }
    }

    /// A call of a method whose arguments are JSON.
    pub fn with_json(method: u32, text: &'a str, bytes: &'a [u8]) -> Self {
        Self { method: MethodId(method), arguments: Arguments::Json(text, bytes) }
    }

    pub(crate) fn number<T: FromNumber>(&self, place: usize, method: &str) -> Result<T> {
        let Arguments::Numbers(numbers) = self.arguments else {
            return Err(bad_request(method, &"it takes numbers"));
        };
        let number = numbers[place];
        T::from_number(number).ok_or_else(|| bad_request(method, &format!("it was given {number}")))
    }

    /// Reads the arguments as a tuple.
    pub(crate) fn json<T: DeserializeOwned>(&self, method: &str) -> Result<T> {
        let Arguments::Json(text, _) = self.arguments else {
            return Err(bad_request(method, &"it takes JSON"));
        };
        // For serde the empty tuple is null, and not an empty array.
        let text = if text == "[]" { "null" } else { text };
        serde_json::from_str(text).map_err(|error| bad_request(method, &error))
    }

    pub(crate) fn bytes(&self) -> &'a [u8] {
        match self.arguments {
            Arguments::Json(_, bytes) => bytes,
            Arguments::Numbers(_) => &[],
        }
    }
}

fn bad_request(method: &str, cause: &dyn std::fmt::Display) -> Error {
    Error::new(ErrorCode::BadRequest, format!("bad request to {method}: {cause}"))
}

/// An argument that can travel as a number.
pub trait FromNumber: Sized {
    /// None for a number that the type cannot hold.
    fn from_number(number: f64) -> Option<Self>;
}

impl FromNumber for f64 {
    fn from_number(number: f64) -> Option<Self> {
        number.is_finite().then_some(number)
    }
}

impl FromNumber for f32 {
    fn from_number(number: f64) -> Option<Self> {
        f64::from_number(number).map(|number| number as Self)
    }
}

impl FromNumber for u32 {
    fn from_number(number: f64) -> Option<Self> {
        Some(number as Self).filter(|&whole| f64::from(whole) == number)
    }
}

impl FromNumber for bool {
    fn from_number(number: f64) -> Option<Self> {
        u32::from_number(number).map(|whole| whole != 0)
    }
}

impl FromNumber for NodeId {
    fn from_number(number: f64) -> Option<Self> {
        u32::from_number(number).and_then(Self::new)
    }
}
