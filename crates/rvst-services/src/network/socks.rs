//! Asks a SOCKS proxy for a connection. Names go to the proxy, so that no look-up gives them away.

use std::io::{Read, Write};
use std::net::Ipv4Addr;

use url::Host;

use super::Error;
use super::proxy::Credentials;

const CONNECT: u8 = 1;
const NO_PASSWORD: u8 = 0;
const PASSWORD: u8 = 2;
const UNREADABLE: Error = Error::Socks("gave an answer that is not SOCKS");

fn take<const N: usize>(stream: &mut impl Read) -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    stream.read_exact(&mut bytes)?;
    Ok(bytes)
}

fn counted(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let length = u8::try_from(bytes.len()).map_err(|_| Error::Socks("takes no name so long"))?;
    Ok([&[length], bytes].concat())
}

/// <https://www.rfc-editor.org/rfc/rfc1928>, with passwords as in RFC 1929.
pub(super) fn version_5(
    stream: &mut (impl Read + Write),
    credentials: Option<&Credentials>,
    host: &Host,
    port: u16,
) -> Result<(), Error> {
    stream.write_all(match credentials {
        Some(_) => &[5, 2, NO_PASSWORD, PASSWORD],
        None => &[5, 1, NO_PASSWORD],
    })?;
    match (take(stream)?, credentials) {
        ([5, NO_PASSWORD], _) => {}
        ([5, PASSWORD], Some(Credentials { user, password })) => {
            stream.write_all(&[vec![1], counted(user)?, counted(password)?].concat())?;
            let [_, 0] = take(stream)? else { return Err(Error::Socks("refused the password")) };
        }
        ([5, _], _) => return Err(Error::Socks("wants a login that was not given")),
        _ => return Err(UNREADABLE),
    }
    let (kind, address) = match host {
        Host::Ipv4(address) => (1, address.octets().to_vec()),
        Host::Domain(name) => (3, counted(name.as_bytes())?),
        Host::Ipv6(address) => (4, address.octets().to_vec()),
    };
    stream.write_all(&[&[5, CONNECT, 0, kind], &address[..], &port.to_be_bytes()].concat())?;
    let bound_length = match take(stream)? {
        [5, 0, _, 1] => 4,
        [5, 0, _, 3] => take::<1>(stream)?[0].into(),
        [5, 0, _, 4] => 16,
        [5, 2, ..] => return Err(Error::Socks("does not allow this address")),
        [5, 1..=255, ..] => return Err(Error::Socks("could not reach the server")),
        _ => return Err(UNREADABLE),
    };
    Ok(stream.read_exact(&mut vec![0; bound_length + size_of::<u16>()])?)
}

/// SOCKS 4, and for a name its extension 4a.
pub(super) fn version_4(
    stream: &mut (impl Read + Write),
    credentials: Option<&Credentials>,
    host: &Host,
    port: u16,
) -> Result<(), Error> {
    let (address, name) = match host {
        Host::Ipv4(address) => (*address, String::new()),
        Host::Domain(name) => (Ipv4Addr::from_bits(1), format!("{name}\0")),
        Host::Ipv6(_) => return Err(Error::Socks("is of version 4, which has no IPv6")),
    };
    let user = credentials.map_or(&[][..], |it| &it.user);
    let request = [&[4, CONNECT], &port.to_be_bytes(), &address.octets()[..], user, &[0]].concat();
    stream.write_all(&[&request, name.as_bytes()].concat())?;
    match take::<8>(stream)? {
        [0, 90, ..] => Ok(()),
        [0, ..] => Err(Error::Socks("refused, or could not reach the server")),
        _ => Err(UNREADABLE),
    }
}
