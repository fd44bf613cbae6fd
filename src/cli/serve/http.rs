//! Handles HTTP requests. Each only reads the `Shared` state, or leaves an action or a line in it.

use super::guard::{Guard, parameter, secret};
use crate::cli::Failure;
use crate::cli::console::Console;
use crate::cli::interrupts::SYSTEM;
use crate::page::{PageState, Shared};
use crate::report::live;
use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::{Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::sync::oneshot;

/// A browser keeps drafts and choices apart for each port. With the first of these that is free, it has them at
/// the next start too.
const USUAL_PORTS: std::ops::Range<u16> = 28740..28750;
const MAX_BYTES: usize = 4 << 20;
/// How long a request waits for the state to change.
const MAX_WAIT: Duration = Duration::from_millis(250);
/// An action that takes longer is shown to be under way.
const BUSY_DELAY: Duration = Duration::from_millis(70);

/// The server listens until this is dropped.
pub struct Server {
    pub address: String,
    _running: oneshot::Sender<()>,
}

struct Site {
    guard: Guard,
    shared: Arc<Shared>,
    nonce: String,
}

type Refusal = (StatusCode, String);

impl Server {
    /// Port 0 is any that is free.
    pub fn start(port: u16, shared: Arc<Shared>) -> Result<Server, Failure> {
        let ports = USUAL_PORTS.filter(|_| port == 0).chain([port]);
        let addresses = Vec::from_iter(ports.map(|port| SocketAddr::from((Ipv4Addr::LOCALHOST, port))));
        let listener = TcpListener::bind(&addresses[..])
            .map_err(|error| Failure(format!("cannot listen on port {port}: {error}")))?;
        listener.set_nonblocking(true)?;
        let guard = Guard { token: secret()? };
        let address = format!("http://127.0.0.1:{}/?token={}", listener.local_addr()?.port(), guard.token);
        let site = axum::Router::new().fallback(answer).with_state(Arc::new(Site {
            guard,
            shared,
            nonce: secret()?,
        }));
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
        let listener = axum::serve::ListenerExt::tap_io(listener, |stream| _ = stream.set_nodelay(true));
        runtime.spawn(async { axum::serve(listener, site).await });
        let (running, dropped) = oneshot::channel();
        std::thread::spawn(move || runtime.block_on(dropped));
        Ok(Server { address, _running: running })
    }

    /// Opens a private file that redirects to the address. On a command line, anybody could read the token.
    pub fn open_browser(&self) -> Option<tempfile::NamedTempFile> {
        let result =
            tempfile::Builder::new().prefix("cutset-").suffix(".html").tempfile().and_then(|mut file| {
                file.write_all(
                    live::panel("signpost", &serde_json::json!({"address": self.address})).as_bytes(),
                )?;
                open::that_detached(file.path()).map(|()| file)
            });
        result.inspect_err(|_| Console::Err.warning("no browser could be opened")).ok()
    }
}

async fn answer(State(site): State<Arc<Site>>, request: Request) -> Response {
    let is_page = request.uri().path() == "/";
    let (status, kind, body) = match site.serve(request).await {
        Ok(body) => (StatusCode::OK, if is_page { "text/html" } else { "application/json" }, body),
        Err((status, reason)) => (status, "text/plain", reason),
    };
    let script = if status.is_success() { format!("'nonce-{}'", site.nonce) } else { "'none'".into() };
    let policy = format!(
        "default-src 'none'; script-src {script}; style-src 'unsafe-inline'; connect-src 'self'; img-src data:; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    );
    let headers = [
        (header::CONTENT_TYPE, format!("{kind}; charset=utf-8")),
        (header::CONTENT_SECURITY_POLICY, policy),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff".into()),
        (header::REFERRER_POLICY, "same-origin".into()),
        (header::CACHE_CONTROL, "no-store".into()),
    ];
    (status, headers, body).into_response()
}

async fn read<T: serde::de::DeserializeOwned>(body: Body) -> Result<T, Refusal> {
    let bytes = to_bytes(body, MAX_BYTES).await.map_err(|_| too_large())?;
    serde_json::from_slice(&bytes)
        .map_err(|error| (StatusCode::BAD_REQUEST, format!("That is no request: {error}.")))
}

fn too_large() -> Refusal {
    (StatusCode::PAYLOAD_TOO_LARGE, format!("A request may hold at most {} MiB.", MAX_BYTES >> 20))
}

impl Site {
    async fn serve(&self, request: Request) -> Result<String, Refusal> {
        self.guard.admit(&request).map_err(|reason| (StatusCode::FORBIDDEN, reason.into()))?;
        let length =
            request.headers().get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
        if length.is_some_and(|length: u64| length > MAX_BYTES as u64) {
            return Err(too_large());
        }
        let mut known = parameter(&request, "have").and_then(|version| version.parse::<u64>().ok());
        let (head, body) = request.into_parts();
        let missing = || (StatusCode::NOT_FOUND, "There is no such thing here.".to_owned());
        match (&head.method, head.uri.path()) {
            (&Method::GET, "/") => return Ok(live::page(&self.nonce)),
            (&Method::GET, "/state") => {
                // Wait for a change. During a run, wait the full time: it may print without pause.
                self.wait(MAX_WAIT, |state| {
                    Some(state.version) != known && (known.is_none() || state.waits_for_a_person())
                })
                .await;
            }
            (&Method::GET, path) => {
                let number: usize =
                    path.strip_prefix("/file/").and_then(|number| number.parse().ok()).ok_or_else(missing)?;
                return self.shared.read().texts.get(number).map(ToString::to_string).ok_or_else(missing);
            }
            (&Method::POST, "/do") => {
                let request = read(body).await?;
                self.shared.offer(request).map_err(|reason| (StatusCode::CONFLICT, reason.into()))?;
                self.wait(BUSY_DELAY, PageState::waits_for_a_person).await;
            }
            (&Method::POST, "/line") => self.shared.give_line(read(body).await?),
            (&Method::POST, "/stop") => {
                self.shared.stop();
                self.wait(MAX_WAIT, |state| state.busy_since.is_none()).await;
            }
            _ => return Err(missing()),
        }
        let mut state = self.shared.read();
        if !state.waits_for_a_person() {
            // While busy, always send the state, since the elapsed time in it changes.
            (state.version, known) = (state.version + 1, None);
        }
        Ok(if known == Some(state.version) {
            String::new()
        } else {
            state.state(SYSTEM.elapsed()).to_string()
        })
    }

    async fn wait(&self, timeout: Duration, is_over: impl Fn(&PageState) -> bool) {
        let started = Instant::now();
        while !is_over(&self.shared.read()) && started.elapsed() < timeout {
            self.shared.interrupt_unwanted_work();
            let is_idle = self.shared.read().busy_since.is_none();
            tokio::time::sleep(Duration::from_millis(if is_idle { 25 } else { 1 })).await;
        }
    }
}
