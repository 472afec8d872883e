//! With `ISOTHERM_TIMING` set, the window prints how long its work takes, for `benches/window.py`.

use std::fmt::Display;
use std::io::Write;
use std::sync::LazyLock;
use std::time::Instant;

static IS_WANTED: LazyLock<bool> = LazyLock::new(|| std::env::var_os("ISOTHERM_TIMING").is_some());

/// Does `work`, and may print its `name` and its seconds on standard error.
pub fn timed<T>(name: impl Display, work: impl FnOnce() -> T) -> T {
    let (started, result) = (Instant::now(), work());
    if *IS_WANTED {
        writeln!(std::io::stderr(), "{name} {:.6}", started.elapsed().as_secs_f64()).ok();
    }
    result
}
