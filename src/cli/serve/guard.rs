//! Decides which requests to answer. Other users of the machine can reach the port, and so can any web site.

use crate::cli::Failure;
use axum::http::{Request, header};

const FOREIGN_HOST: &str = "This server answers only at localhost or 127.0.0.1, because a web site could point any \
    other name at it. From another machine, forward a port, as with `ssh -L 8000:127.0.0.1:PORT`, and open the \
    address with localhost:8000 in it.";

pub struct Guard {
    pub token: String,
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
        let [host] = Vec::from_iter(all(header::HOST))[..] else { return Err(FOREIGN_HOST) };
        // Any port will do, since a tunnel may forward another to ours. It is the name that a web site can choose.
        let name = host
            .rsplit_once(':')
            .filter(|(_, port)| port.parse::<u16>().is_ok())
            .map_or(host, |(name, _)| name);
        if !matches!(name, "127.0.0.1" | "localhost" | "[::1]") {
            return Err(FOREIGN_HOST);
        } else if !all(header::ORIGIN).all(|origin| origin.strip_prefix("http://") == Some(host)) {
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
