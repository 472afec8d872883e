//! Embeds `projects/` as the examples and `assets/pictures/` for the window, and stamps the version.

use std::error::Error;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let example = |name: &OsStr, path: &Path| format!("Example {{ name: {name:?}, text: include_str!({path:?}) }}");
    fs::write(out.join("examples.rs"), list(&root.join("projects"), "ron", example)?)?;
    let picture = |name: &OsStr, path: &Path| format!("({name:?}, include_bytes!({path:?}))");
    fs::write(out.join("pictures.rs"), list(&root.join("assets/pictures"), "png", picture)?)?;

    let commit = commit(&root).map(|commit| format!(" ({commit})")).unwrap_or_default();
    println!("cargo::rustc-env=ISOTHERM_VERSION={}{commit}", env::var("CARGO_PKG_VERSION")?);
    Ok(())
}

/// An array with an `entry` for each file in `folder` that has this `extension`, from its name and its path.
fn list(folder: &Path, extension: &str, entry: impl Fn(&OsStr, &Path) -> String) -> std::io::Result<String> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    let entries: Vec<String> = paths.iter().map(|path| entry(path.file_stem().unwrap_or_default(), path)).collect();
    Ok(format!("[{}]", entries.join(",")))
}

/// The commit being built, if this is a checkout and git is at hand.
fn commit(root: &Path) -> Option<String> {
    let log = root.join(".git/logs/HEAD");
    if !log.exists() {
        return None;
    }
    println!("cargo::rerun-if-changed={}", log.display());
    let output = Command::new("git").args(["rev-parse", "--short", "HEAD"]).current_dir(root).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
