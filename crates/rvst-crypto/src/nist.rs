//! ECDSA and ECDH on the NIST curves.

use p256::ecdsa::signature::hazmat::{PrehashVerifier, RandomizedPrehashSigner};
use p256::elliptic_curve::Generate;
use p256::elliptic_curve::common::getrandom::SysRng;
use p256::elliptic_curve::sec1::ToSec1Point;
use p256::pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey};
use rvst_protocol::services::crypto::KeyFormat;
use rvst_protocol::{Error, Result};

use crate::{Family, Numbers, bad_key};

const UNCOMPRESSED: u8 = 4;

/// A macro, since the bounds of a generic version would be longer than the code.
macro_rules! curve {
    ($name:ident, $curve:ident, $bytes:literal) => {
        pub(crate) struct $name;

        impl $name {
            fn private(key: &[u8]) -> Result<$curve::SecretKey> {
                $curve::SecretKey::from_pkcs8_der(key).map_err(bad_key)
            }

            fn public(key: &[u8]) -> Result<$curve::PublicKey> {
                $curve::PublicKey::from_public_key_der(key).map_err(bad_key)
            }

            fn point(bytes: &[u8]) -> Result<$curve::PublicKey> {
                let is_point = matches!(bytes.first(), Some(2..=UNCOMPRESSED));
                let point = $curve::PublicKey::from_sec1_bytes(bytes).ok().filter(|_| is_point);
                point.ok_or_else(|| bad_key("it is no point on the curve"))
            }

            fn pkcs8(key: &$curve::SecretKey) -> Result<Vec<u8>> {
                Ok(key.to_pkcs8_der().map_err(bad_key)?.as_bytes().to_vec())
            }

            fn spki(key: &$curve::PublicKey) -> Result<Vec<u8>> {
                Ok(key.to_public_key_der().map_err(bad_key)?.into_vec())
            }
        }

        impl Family for $name {
            fn import(&self, format: KeyFormat, key: &[u8]) -> Result<Vec<u8>> {
                match format {
                    KeyFormat::Pkcs8 => Self::pkcs8(&Self::private(key)?),
                    KeyFormat::Spki => Self::spki(&Self::public(key)?),
                    KeyFormat::Raw => Self::spki(&Self::point(key)?),
                }
            }

            fn join(&self, numbers: &[Vec<u8>]) -> Result<Vec<u8>> {
                let is_whole = numbers.iter().all(|number| number.len() == $bytes);
                let ([x, y, rest @ ..], true) = (numbers, is_whole) else {
                    return Err(bad_key(concat!(
                        "each of its numbers must have ",
                        $bytes,
                        " bytes"
                    )));
                };
                let public = Self::point(&[&[UNCOMPRESSED], &x[..], y].concat())?;
                let [d] = rest else { return Self::spki(&public) };
                match $curve::SecretKey::from_slice(d) {
                    Ok(private) if private.public_key() == public => Self::pkcs8(&private),
                    _ => Err(bad_key("its private and public parts do not match")),
                }
            }

            fn split(&self, is_private: bool, key: &[u8]) -> Result<Numbers> {
                let private = is_private.then(|| Self::private(key)).transpose()?;
                let public = match &private {
                    Some(private) => private.public_key(),
                    None => Self::public(key)?,
                };
                let point = public.to_sec1_point(false);
                let coordinates = point.as_bytes()[1..].chunks($bytes).map(<[u8]>::to_vec);
                Ok(coordinates.chain(private.map(|private| private.to_bytes().to_vec())).collect())
            }

            fn generate(&self) -> Result<Vec<u8>> {
                Self::pkcs8(&$curve::SecretKey::try_generate().map_err(Error::failed)?)
            }

            fn agree(&self, private: &[u8], public: &[u8]) -> Result<Vec<u8>> {
                let secret = Self::private(private)?.diffie_hellman(&Self::public(public)?);
                Ok(secret.raw_secret_bytes().to_vec())
            }

            fn sign(&self, key: &[u8], digest: &[u8]) -> Result<Vec<u8>> {
                let key = $curve::ecdsa::SigningKey::from(Self::private(key)?);
                let signature: $curve::ecdsa::Signature =
                    key.sign_prehash_with_rng(&mut SysRng, digest).map_err(Error::failed)?;
                Ok(signature.to_bytes().to_vec())
            }

            fn verify(&self, key: &[u8], digest: &[u8], signature: &[u8]) -> Result<bool> {
                let key = $curve::ecdsa::VerifyingKey::from(Self::public(key)?);
                let signature = $curve::ecdsa::Signature::from_slice(signature);
                Ok(signature.is_ok_and(|signature| key.verify_prehash(digest, &signature).is_ok()))
            }
        }
    };
}

curve!(P256, p256, 32);
curve!(P384, p384, 48);
curve!(P521, p521, 66);
