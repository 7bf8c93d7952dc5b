//! The macro in which a service lists its methods.

/// Declares a service: a trait for its server, a `dispatch` function, and its TypeScript.
///
/// ```text
/// service! {
///     /// What the service is for.
///     Example {
///         /// Takes up to four numbers, booleans or node ids. For calls made per node or per frame.
///         numbers bounding_rect(node: NodeId) -> Option<[f64; 4]>;
///         /// Takes anything that serde can read.
///         json normalize(text: String) -> String;
///         /// Takes a `Uint8Array` last, which the server sees as a slice.
///         json write(handle: u32) with pixels;
///     }
/// }
/// ```
///
/// The service's name must also be in the list in `services/mod.rs`.
macro_rules! service {
    (
        $(#[doc = $doc:literal])+
        $service:ident {$(
            $(#[doc = $method_doc:literal])+
            $kind:ident $method:ident($($name:ident: $type:ty),* $(,)?)
                $(with $bytes:ident)? $(-> $reply:ty)?;
        )+}
    ) => {
        $(#[doc = $doc])+
        #[allow(unused_parens, reason = "they make `()` of a reply that is left out")]
        #[allow(clippy::wrong_self_convention, reason = "every method takes its server")]
        pub trait $service {$(
            $(#[doc = $method_doc])+
            fn $method(&mut self $(, $name: $type)* $(, $bytes: &[u8])?)
                -> $crate::Result<($($reply)?)>;
        )+}

        /// The number of each method.
        #[allow(non_upper_case_globals, missing_docs, reason = "they are named as the methods are")]
        pub mod methods {
            #[allow(non_camel_case_types, reason = "they are named as the methods are")]
            enum Index { $($method),+ }

            $(pub const $method: $crate::MethodId = $crate::MethodId::new(
                $crate::ServiceId::$service,
                Index::$method as u8,
                $crate::service::service!(@flags $kind $($bytes)?),
            );)+
        }

        /// Reads a call's arguments, has the server answer, and writes its reply.
        pub fn dispatch(
            server: &mut impl $service,
            call: $crate::Call<'_>,
        ) -> $crate::Result<$crate::Reply> {
            match call.method {
                $(methods::$method => {
                    let _title = concat!(stringify!($service), ".", stringify!($method));
                    service!(@read $kind call _title $($name: $type),*);
                    $(let $bytes = call.bytes();)?
                    service!(@write $kind server.$method($($name,)* $($bytes)?)?)
                })+
                other => Err(other.unknown()),
            }
        }

        #[cfg(feature = "typescript")]
        #[allow(unused_parens, reason = "they make `()` of a reply that is left out")]
        pub(super) fn describe(all: &mut $crate::description::Description) {
            let methods = vec![$($crate::description::Method {
                name: stringify!($method),
                doc: &[$($method_doc),+],
                number: methods::$method.0,
                parameters: vec![
                    $((stringify!($name), all.name_of::<$type>()),)*
                    $((stringify!($bytes), "Uint8Array | undefined".to_owned()),)?
                ],
                reply: all.name_of::<($($reply)?)>(),
            }),+];
            let (name, doc) = (stringify!($service), &[$($doc),+]);
            all.services.push($crate::description::Service { name, doc, methods });
        }
    };
    (@flags numbers) => { $crate::MethodId::NUMERIC };
    (@flags json) => { 0 };
    (@flags json $bytes:ident) => { $crate::MethodId::TAKES_BYTES };
    (@read numbers $call:ident $title:ident) => {};
    (@read numbers $call:ident $title:ident $($name:ident: $type:ty),+) => {
        #[allow(non_camel_case_types, reason = "they are named as the arguments are")]
        enum Place { $($name),+ }
        $(
            const { assert!((Place::$name as usize) < 4, "at most four numbers travel in a call") };
            let $name = $call.number::<$type>(Place::$name as usize, $title)?;
        )+
    };
    (@read json $call:ident $title:ident $($name:ident: $type:ty),*) => {
        let ($($name,)*) = $call.json::<($($type,)*)>($title)?;
    };
    (@write numbers $reply:expr) => { $crate::NumericReply::into_reply($reply) };
    (@write json $reply:expr) => { $crate::JsonReply::into_reply($reply) };
}

pub(crate) use service;
