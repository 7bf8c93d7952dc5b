//! Hands a page's requests to Tauri's custom protocols, of which IPC is one.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use rvst_shell::managed::{Request, Responder, Response};
use tauri_runtime::webview::UriSchemeProtocolHandler;
use url::{Position, Url};

use crate::addresses::for_protocol;
use crate::app::app;
use crate::{main_thread, warn};

pub(crate) struct Protocols {
    /// That of the webview.
    pub(crate) label: String,
    pub(crate) handlers: HashMap<String, Box<UriSchemeProtocolHandler>>,
}

impl Protocols {
    /// The protocol that answers for an address.
    pub(crate) fn scheme_of(&self, url: &Url) -> Option<&str> {
        self.handlers.get_key_value(for_protocol(url).scheme()).map(|(scheme, _)| &**scheme)
    }

    pub(crate) fn respond(self: &Arc<Self>, request: Request, responder: Responder) {
        let Some(scheme) = self.scheme_of(&request.url).map(str::to_owned) else { return };
        #[cfg(target_os = "linux")]
        let Some(responder) = crate::menus::intercept(&self.label, &request, responder) else {
            return;
        };
        let request = match to_http(request) {
            Ok(request) => request,
            Err(cause) => return warn(format!("cannot pass on a request for {scheme}: {cause}")),
        };
        let responder =
            if scheme == "ipc" { Invocation(Some(responder)).into() } else { responder };
        let (is_own_file, protocols) = (scheme == "tauri", self.clone());
        let ask = move || {
            let done = Box::new(move |response| responder(from_http(response)));
            protocols.handlers[&scheme](&protocols.label, request, done);
        };
        // The app's files load while its `setup` still has the main thread.
        if is_own_file { ask() } else { _ = main_thread::post(ask) }
    }
}

/// The answer that rejects an `invoke`.
pub(crate) fn rejection(message: &str) -> Response {
    let headers = [("tauri-response", "error"), ("content-type", "text/plain")];
    let headers = headers.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
    Response { status: 200, headers, body: message.into() }
}

/// Rejects a call whose command panics. Were its request to fail, Tauri would run the command again.
struct Invocation(Option<Responder>);

impl From<Invocation> for Responder {
    fn from(mut invocation: Invocation) -> Self {
        Box::new(move |response| invocation.answer(response))
    }
}

impl Invocation {
    fn answer(&mut self, response: Response) {
        if let Some(responder) = self.0.take() {
            responder(response);
        }
    }
}

impl Drop for Invocation {
    fn drop(&mut self) {
        self.answer(rejection("the command ended with no answer"));
    }
}

fn to_http(request: Request) -> http::Result<http::Request<Vec<u8>>> {
    let url = for_protocol(&request.url);
    let mut built =
        http::Request::builder().method(&*request.method).uri(&url[..Position::AfterQuery]);
    for (name, mut value) in request.headers {
        if let Some(origin) = Url::parse(&value).ok().filter(|_| name == "origin") {
            value = app().addresses.for_tauri(&origin)[..Position::BeforePath].to_owned();
        }
        // A header has one character for each byte.
        built = built.header(name, value.chars().map(|each| each as u8).collect::<Vec<_>>());
    }
    built.body(request.body)
}

fn from_http(response: http::Response<Cow<'static, [u8]>>) -> Response {
    let (head, body) = response.into_parts();
    let text = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
    let headers =
        head.headers.iter().map(|(name, value)| (name.to_string(), text(value.as_bytes())));
    Response { status: head.status.as_u16(), headers: headers.collect(), body: body.into_owned() }
}
