//! Embeds `projects/` as the examples, and stamps the version.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=projects");
    fs::write(Path::new(&env::var("OUT_DIR")?).join("examples.rs"), example_list(&root.join("projects"))?)?;

    let commit = commit(&root).map(|commit| format!(" ({commit})")).unwrap_or_default();
    println!("cargo::rustc-env=ISOTHERM_VERSION={}{commit}", env::var("CARGO_PKG_VERSION")?);
    Ok(())
}

fn example_list(folder: &Path) -> std::io::Result<String> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    paths.sort();
    let entry = |path: &PathBuf| {
        format!("Example {{ name: {:?}, text: include_str!({path:?}) }},", path.file_stem().unwrap_or_default())
    };
    Ok(format!("[{}]", paths.iter().map(entry).collect::<String>()))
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
