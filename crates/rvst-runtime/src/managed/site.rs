//! Decides what each address means to one managed page and its workers, and which it may use.

use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex};

use rvst_core::{Cancellation, Resource, ResourceError, Resources};
use rvst_services::{network, text_file};
use url::{Host, Position, Url};

use super::policy::Policy;
use super::{Management, ORIGIN, Request, Responder};
use crate::bundle::{AddressError, AppResources, Error, path_of};
use crate::lock;

/// The engine does not say what it loads an address for, so any of these may allow it.
const SUBRESOURCE_DIRECTIVES: [&str; 3] = ["img-src", "style-src", "font-src"];

pub(crate) struct Site {
    pub(crate) management: Arc<Management>,
    page: Url,
    policies: Mutex<Vec<Policy>>,
    /// Has the blobs, inline data and the network.
    shared: Arc<AppResources>,
}

pub(super) fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

fn failure(url: &str, cause: impl ToString) -> Error {
    Error::Address { url: url.to_owned(), cause: AddressError::Managed(cause.to_string()) }
}

impl Site {
    pub(crate) fn new(management: Arc<Management>, page: &str, shared: Arc<AppResources>) -> Self {
        let page = Url::parse(page).or_else(|_| Url::parse(ORIGIN)).expect("the origin is valid");
        let policies: Vec<_> =
            management.pages.policy.iter().flat_map(|it| Policy::parse(it)).collect();
        Self { management, page, policies: policies.into(), shared }
    }

    pub(crate) fn add_policy(&self, header: &str) {
        lock(&self.policies).extend(Policy::parse(header));
    }

    fn allows(&self, directive: &str, url: &Url) -> bool {
        lock(&self.policies).iter().all(|policy| policy.allows(directive, url, &self.page))
    }

    /// Fails if script may not request an address.
    pub(crate) fn check_connection(&self, url: &str) -> rvst_protocol::Result<Url> {
        let url = Url::parse(url).map_err(rvst_protocol::Error::failed)?;
        let is_hot_socket = url.scheme() == "ws" && self.management.on_dev_server(&url).is_some();
        if is_hot_socket || self.allows("connect-src", &url) {
            return Ok(url);
        }
        Err(rvst_protocol::Error::failed("the Content Security Policy's connect-src forbids it"))
    }

    /// Where on the network a request of script's goes.
    pub(crate) fn route(&self, url: &str) -> rvst_protocol::Result<String> {
        let url = self.check_connection(url)?;
        Ok(self.management.on_dev_server(&url).unwrap_or(url).into())
    }

    /// Asks the delegate. It learns from `Origin` who asks, so script has no say in that.
    pub(crate) fn request(&self, mut request: Request, responder: Responder) {
        request.headers.retain(|(name, _)| !name.eq_ignore_ascii_case("origin"));
        request.headers.push(("origin".to_owned(), self.page[..Position::BeforePath].to_owned()));
        self.management.delegate.respond(request, responder);
    }

    /// Blocks until the delegate or the development server has answered. Gives the policies too.
    fn get(
        &self,
        url: &Url,
        accept: &str,
        cancellation: &Cancellation,
    ) -> Result<(Resource, Vec<String>), Error> {
        if let Some(real) = self.management.on_dev_server(url) {
            let got = network::download_within_origin(real.clone(), accept, cancellation);
            return Ok((got.map_err(|cause| failure(real.as_str(), cause))?, Vec::new()));
        }
        let (sender, answer) = channel();
        let headers = vec![("accept".to_owned(), accept.to_owned())];
        let request = Request { method: "GET".to_owned(), url: url.clone(), headers, body: vec![] };
        self.request(request, Box::new(move |response| _ = sender.send(response)));
        let response = answer.recv().map_err(|_| failure(url.as_str(), "it got no answer"))?;
        if !(200..300).contains(&response.status) {
            return Err(failure(url.as_str(), format!("its status is {}", response.status)));
        }
        let header = |wanted: &'static str| {
            response.headers.iter().filter(move |it| it.0 == wanted).map(|it| it.1.clone())
        };
        let content_type = header("content-type").next().unwrap_or_default();
        let policies = header("content-security-policy").collect();
        Ok((Resource { bytes: response.body.into(), content_type }, policies))
    }

    pub(crate) fn read_page(&self) -> Result<String, Error> {
        let url = self.page.as_str();
        if !self.management.has_code_at(&self.page) {
            return Err(failure(url, "it is not one of the app's pages"));
        }
        let (page, policies) = self.get(&self.page, "text/html", &Cancellation::default())?;
        policies.iter().for_each(|header| self.add_policy(header));
        text_file::decode_html(&page.bytes).map_err(|cause| failure(url, cause))
    }

    /// Whether it is a blob, an inline script or inline data.
    fn is_in_memory(&self, url: &str) -> bool {
        url.starts_with("blob:")
            || url.starts_with("data:")
            || self.shared.registered().contains_key(url)
    }

    pub(crate) fn read_script(&self, url: &str) -> Result<String, Error> {
        if self.is_in_memory(url) {
            return self.shared.read_script(url);
        }
        let remote = || Error::Address { url: url.to_owned(), cause: AddressError::RemoteScript };
        let own = Url::parse(url).ok().filter(|url| self.management.has_code_at(url));
        let (script, _) = self.get(&own.ok_or_else(remote)?, "*/*", &Cancellation::default())?;
        // A static host answers any unknown path with its first page.
        if script.content_type.starts_with("text/html") {
            return Err(failure(url, "the app has no such script"));
        }
        text_file::decode(&script.bytes).map_err(|cause| failure(url, cause))
    }
}

impl Resources for Site {
    fn read(&self, url: &str) -> Result<Resource, ResourceError> {
        self.read_until(url, &Cancellation::default())
    }

    fn read_until(
        &self,
        url: &str,
        cancellation: &Cancellation,
    ) -> Result<Resource, ResourceError> {
        let failed = |error| ResourceError::Failed(Arc::new(error));
        if self.is_in_memory(url) {
            return self.shared.read_until(url, cancellation);
        }
        let parsed = self.page.join(url).map_err(|cause| failed(failure(url, cause)))?;
        let Management { delegate, .. } = &*self.management;
        if delegate.serves(&parsed) || self.management.on_dev_server(&parsed).is_some() {
            // Vite gives a style sheet as a module, unless it is asked for as CSS.
            return Ok(self.get(&parsed, "text/css,*/*", cancellation).map_err(failed)?.0);
        }
        if !SUBRESOURCE_DIRECTIVES.iter().any(|directive| self.allows(directive, &parsed)) {
            return Err(failed(failure(url, "the Content Security Policy forbids it")));
        }
        self.shared.read_until(parsed.as_str(), cancellation)
    }

    fn has_integrity(&self, bytes: &[u8], metadata: &str) -> bool {
        self.shared.has_integrity(bytes, metadata)
    }

    fn is_local(&self, url: &str) -> bool {
        self.is_in_memory(url)
            || (path_of(url).is_some() && self.management.pages.dev_server.is_none())
    }
}
