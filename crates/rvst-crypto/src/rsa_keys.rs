//! RSA: its keys, its two kinds of signature, and OAEP.

use std::ops::RangeInclusive;

use p256::elliptic_curve::common::getrandom::SysRng;
use rsa::pkcs1::{self, DecodeRsaPublicKey};
use rsa::pkcs8::der::Decode;
use rsa::pkcs8::{
    AlgorithmIdentifierRef, EncodePrivateKey, EncodePublicKey, PrivateKeyInfoRef,
    SubjectPublicKeyInfoRef,
};
use rsa::traits::{PrivateKeyParts, PublicKeyParts};
use rsa::{BoxedUint, Oaep, Pkcs1v15Sign, PrivateKey, Pss, PublicKey};
use rvst_protocol::services::crypto::{HashName, KeyFormat};
use rvst_protocol::{Error, Result};

use crate::{Family, Numbers, bad_key, hashes, misfit, undecryptable};

const BITS: RangeInclusive<usize> = PublicKey::MIN_SIZE..=PublicKey::MAX_SIZE;

/// Evaluates the body with a name for the type of a hash function.
macro_rules! with_hash {
    ($name:expr, $hash:ident => $body:expr) => {
        with_hash!(@each $name, $hash, $body, sha1 Sha1 sha2 Sha256 sha2 Sha384 sha2 Sha512)
    };
    (@each $name:expr, $hash:ident, $body:expr, $($library:ident $type:ident)+) => {
        match $name {
            $(HashName::$type => {
                type $hash = $library::$type;
                $body
            })+
        }
    };
}

fn number(bytes: &[u8]) -> BoxedUint {
    let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
    let bytes = &bytes[zeros..];
    BoxedUint::from_be_slice(bytes, (bytes.len().max(1) * 8) as u32).unwrap_or_default()
}

fn check_bits(bits: usize) -> Result<()> {
    let (least, most) = BITS.into_inner();
    let refusal = || Error::failed(format!("An RSA key must have from {least} to {most} bits."));
    BITS.contains(&bits).then_some(()).ok_or_else(refusal)
}

fn expect_rsa(algorithm: AlgorithmIdentifierRef<'_>) -> Result<()> {
    let is_rsa = algorithm.oid == pkcs1::ALGORITHM_OID;
    is_rsa.then_some(()).ok_or_else(|| bad_key("it is for another algorithm"))
}

/// With no primes they are worked out. Some programs make them of unequal lengths.
fn assemble(n: &[u8], e: &[u8], d: &[u8], primes: &[&[u8]]) -> Result<PrivateKey> {
    check_bits(number(n).bit_width_vartime() as usize)?;
    let is_wide =
        primes.iter().any(|prime| number(prime).bit_width() > number(n).bit_width().div_ceil(2));
    let make = match is_wide {
        true => PrivateKey::from_components_with_wide_primes,
        false => PrivateKey::from_components,
    };
    let primes = primes.iter().map(|prime| number(prime)).collect();
    make(number(n), number(e), number(d), primes).map_err(bad_key)
}

fn private(key: &[u8]) -> Result<PrivateKey> {
    let info = PrivateKeyInfoRef::from_der(key).map_err(bad_key)?;
    expect_rsa(info.algorithm)?;
    let key = pkcs1::RsaPrivateKeyRef::from_der(info.private_key.as_bytes()).map_err(bad_key)?;
    let [n, e, d, p, q] =
        [key.modulus, key.public_exponent, key.private_exponent, key.prime1, key.prime2]
            .map(|number| number.as_bytes());
    assemble(n, e, d, &[p, q])
}

fn public(key: &[u8]) -> Result<PublicKey> {
    let info = SubjectPublicKeyInfoRef::from_der(key).map_err(bad_key)?;
    expect_rsa(info.algorithm)?;
    let bytes = info.subject_public_key.as_bytes().unwrap_or_default();
    let key = pkcs1::RsaPublicKeyRef::from_der(bytes).map_err(bad_key)?;
    check_bits(number(key.modulus.as_bytes()).bit_width_vartime() as usize)?;
    PublicKey::from_pkcs1_der(bytes).map_err(bad_key)
}

fn pkcs8(key: &PrivateKey) -> Result<Vec<u8>> {
    Ok(key.to_pkcs8_der().map_err(bad_key)?.as_bytes().to_vec())
}

fn spki(key: &PublicKey) -> Result<Vec<u8>> {
    Ok(key.to_public_key_der().map_err(bad_key)?.into_vec())
}

fn trimmed(number: &BoxedUint) -> Vec<u8> {
    number.to_be_bytes().iter().copied().skip_while(|&byte| byte == 0).collect()
}

pub(crate) struct Rsa;

impl Family for Rsa {
    fn import(&self, format: KeyFormat, key: &[u8]) -> Result<Vec<u8>> {
        match format {
            KeyFormat::Pkcs8 => pkcs8(&private(key)?),
            KeyFormat::Spki => spki(&public(key)?),
            KeyFormat::Raw => Err(misfit()),
        }
    }

    fn join(&self, numbers: &[Vec<u8>]) -> Result<Vec<u8>> {
        match numbers {
            [n, e] => {
                check_bits(number(n).bit_width_vartime() as usize)?;
                spki(&PublicKey::new(number(n), number(e)).map_err(bad_key)?)
            }
            [n, e, d] => pkcs8(&assemble(n, e, d, &[])?),
            [n, e, d, p, q, _, _, _] => pkcs8(&assemble(n, e, d, &[p, q])?),
            _ => Err(bad_key("some of its numbers are missing")),
        }
    }

    fn split(&self, is_private: bool, key: &[u8]) -> Result<Numbers> {
        if !is_private {
            let key = public(key)?;
            return Ok([key.n().as_ref(), key.e()].map(trimmed).to_vec());
        }
        let key = private(key)?;
        let ([p, q], Some(dp), Some(dq), Some(qi)) =
            (key.primes(), key.dp(), key.dq(), key.crt_coefficient())
        else {
            return Err(bad_key("it does not have two primes"));
        };
        let all = [key.n().as_ref(), key.e(), key.d(), p.as_ref(), q.as_ref(), dp, dq, &qi];
        Ok(all.map(trimmed).to_vec())
    }
}

pub(crate) fn generate(bits: usize, exponent: &[u8]) -> Result<Vec<u8>> {
    check_bits(bits)?;
    let small = |sum: u64, &byte: &u8| Some(sum.checked_mul(256)? + u64::from(byte));
    let exponent = exponent.iter().try_fold(0, small).unwrap_or(0);
    if exponent.is_multiple_of(2) || !(3..=PublicKey::MAX_PUB_EXPONENT).contains(&exponent) {
        return Err(Error::failed("The public exponent must be odd, and from 3 to 2 ** 33 - 1."));
    }
    pkcs8(&PrivateKey::new_with_exp(&mut SysRng, bits, exponent.into()).map_err(Error::failed)?)
}

/// PSS if there is a length of salt, and PKCS #1 v1.5 if not.
pub(crate) fn sign(
    hash: HashName,
    salt: Option<usize>,
    key: &[u8],
    data: &[u8],
) -> Result<Vec<u8>> {
    let (key, digest) = (private(key)?, hashes::digest(hash, data));
    if salt.is_some_and(|salt| salt > key.size()) {
        return Err(Error::failed("The salt is too long for the key."));
    }
    with_hash!(hash, Hash => match salt {
        Some(salt) => key.sign(Pss::<Hash>::new_with_salt(salt), &digest),
        None => key.sign(Pkcs1v15Sign::new::<Hash>(), &digest),
    })
    .map_err(Error::failed)
}

pub(crate) fn verify(
    hash: HashName,
    salt: Option<usize>,
    key: &[u8],
    data: &[u8],
    signature: &[u8],
) -> Result<bool> {
    let (key, digest) = (public(key)?, hashes::digest(hash, data));
    let verified = with_hash!(hash, Hash => match salt {
        Some(salt) => key.verify(Pss::<Hash>::new_with_salt(salt), &digest, signature),
        None => key.verify(Pkcs1v15Sign::new::<Hash>(), &digest, signature),
    });
    Ok(verified.is_ok())
}

pub(crate) fn oaep(
    hash: HashName,
    key: &[u8],
    label: &[u8],
    data: &[u8],
    decrypts: bool,
) -> Result<Vec<u8>> {
    with_hash!(hash, Hash => {
        let padding = Oaep::<Hash>::new_with_label(label);
        match decrypts {
            true => private(key)?.decrypt(padding, data).map_err(undecryptable),
            false => public(key)?.encrypt(&mut SysRng, padding, data).map_err(Error::failed),
        }
    })
}
