//! Decides which requests to answer. Other users of the machine can reach the port, and so can any web site.

use crate::cli::Failure;
use axum::http::{Request, header};

pub struct Guard {
    pub token: String,
    pub port: u16,
}

/// 128 bits from the operating system, in hexadecimal.
pub fn secret() -> Result<String, Failure> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| Failure(format!("cannot make a token: {error}")))?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

pub fn parameter<'r, B>(request: &'r Request<B>, name: &str) -> Option<&'r str> {
    request.uri().query()?.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
}

impl Guard {
    pub fn admit<B>(&self, request: &Request<B>) -> Result<(), &'static str> {
        let all =
            |name| request.headers().get_all(name).iter().map(|value| value.to_str().unwrap_or_default());
        let port = if self.port == 80 { String::new() } else { format!(":{}", self.port) };
        let is_own = |host: &str| matches!(host.strip_suffix(&port), Some("127.0.0.1" | "localhost"));
        if all(header::HOST).count() != 1 || !all(header::HOST).all(is_own) {
            return Err("This server answers only at 127.0.0.1.");
        } else if !all(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_own)) {
            return Err("This server answers only its own page.");
        }
        // Every byte is compared, so that the time taken tells nothing.
        let token = parameter(request, "token").unwrap_or_default();
        let difference =
            token.bytes().zip(self.token.bytes()).fold(0, |all, (one, other)| all | (one ^ other));
        if token.len() == self.token.len() && difference == 0 {
            Ok(())
        } else {
            Err("This needs the token. Open the whole address that `cutset serve` printed.")
        }
    }
}
