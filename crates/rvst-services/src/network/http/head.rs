//! The status line and header fields of a response.

use std::io::{BufRead, Read};

use crate::network::Error;

/// Chromium's limit.
const MAX_BYTES: u64 = 256 << 10;

pub(in crate::network) struct Head {
    pub status: u16,
    pub reason: String,
    /// Names are in lower case. A value has one character for each byte.
    pub fields: Vec<(String, String)>,
    pub(super) is_version_1_0: bool,
}

impl Head {
    /// Reads up to the body, past any interim responses.
    pub fn read(stream: &mut impl BufRead) -> Result<Self, Error> {
        loop {
            let head = Self::parse(&read_section(stream)?)?;
            if !matches!(head.status, 100 | 102..200) {
                return Ok(head);
            }
        }
    }

    fn parse(section: &[u8]) -> Result<Self, Error> {
        let lines = section.iter().filter(|&&byte| byte == b'\n').count();
        let mut fields = vec![httparse::EMPTY_HEADER; lines];
        let mut response = httparse::Response::new(&mut fields);
        let parsed = httparse::ParserConfig::default()
            .allow_multiple_spaces_in_response_status_delimiters(true)
            .allow_obsolete_multiline_headers_in_responses(true)
            .allow_spaces_after_header_name_in_responses(true)
            .ignore_invalid_headers_in_responses(true)
            .parse_response(&mut response, section);
        let (Ok(httparse::Status::Complete(_)), Some(status)) = (parsed, response.code) else {
            return Err(Error::Response("head"));
        };
        let field = |it: &httparse::Header<'_>| {
            let lines: Vec<_> = it.value.split(|&b| b == b'\n').map(<[u8]>::trim_ascii).collect();
            (it.name.to_lowercase(), lines.join(&b' ').into_iter().map(char::from).collect())
        };
        Ok(Self {
            status,
            reason: response.reason.unwrap_or_default().to_owned(),
            fields: response.headers.iter().map(field).collect(),
            is_version_1_0: response.version == Some(0),
        })
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(each, _)| each == name).map(|(_, value)| value.as_str())
    }

    /// The members of a field that is a list, in lower case.
    pub(super) fn list(&self, name: &str) -> Vec<String> {
        let values = self.fields.iter().filter(|(each, _)| each == name);
        let members = values.flat_map(|(_, value)| value.split(',')).map(str::trim);
        members.filter(|member| !member.is_empty()).map(str::to_lowercase).collect()
    }
}

/// Reads lines up to an empty one.
pub(super) fn read_section(stream: &mut impl BufRead) -> Result<Vec<u8>, Error> {
    let (mut section, mut stream) = (Vec::new(), stream.take(MAX_BYTES));
    loop {
        let start = section.len();
        stream.read_until(b'\n', &mut section)?;
        match &section[start..] {
            b"\n" | b"\r\n" => return Ok(section),
            [.., b'\n'] => {}
            _ if stream.limit() == 0 => {
                return Err(Error::TooLarge("the response's head", MAX_BYTES >> 10));
            }
            _ => return Err(Error::Lost),
        }
    }
}
