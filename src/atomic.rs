//! Writing a file so that it holds either all of its old contents or all of the new.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Who may read a file that did not exist before. One that did keeps its group and mode.
#[derive(Clone, Copy, PartialEq)]
pub enum Readers {
    AsUsual,
    OwnerOnly,
}

impl Readers {
    /// The options that create such a file.
    pub fn options(self) -> fs::OpenOptions {
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if self == Self::OwnerOnly { 0o600 } else { 0o666 });
        options.read(true).write(true);
        options
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_for(Readers::AsUsual, path, bytes)
}

pub fn write_for(readers: Readers, path: &Path, bytes: &[u8]) -> Result<()> {
    write_with(readers, path, |file| file.write_all(bytes))
        .map_err(|error| Error::input(format!("cannot write it, and nothing was changed: {error}")).at(path.display()))
}

/// Fills a draft beside `path`, flushes it to the disk, and only then renames it into place.
fn write_with(readers: Readers, path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let path = behind_links(path)?;
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let existing = fs::metadata(&path).ok();
    match &existing {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        // A rename asks only the folder's leave, so the file's is asked here.
        Some(_) => drop(File::options().write(true).open(&path)?),
        None => {}
    }
    let mut options = if existing.is_some() { Readers::OwnerOnly } else { readers }.options();
    let mut draft =
        tempfile::Builder::new().prefix(".isotherm-").make_in(folder, |draft| options.create_new(true).open(draft))?;
    fill(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    if let Some(old) = existing {
        if !takes_group(draft.as_file(), &old) {
            return overwrite(&path, draft);
        }
        // Some file systems have no permissions to keep.
        draft.as_file().set_permissions(old.permissions()).ok();
    }
    draft.persist(&path)?;
    // Makes the rename itself durable, on systems that can open a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

/// The file that a chain of symbolic links ends at, whether or not it exists yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its links run in a circle"))
}

/// Gives the draft the old file's group, and its owner too where that is allowed.
#[cfg(unix)]
fn takes_group(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(draft, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(draft, None, Some(old.gid()))).ok();
    draft.metadata().is_ok_and(|own| own.gid() == old.gid())
}

#[cfg(not(unix))]
fn takes_group(_: &File, _: &Metadata) -> bool {
    true
}

/// Copies the draft into a file whose group the user cannot give to a new one. If that fails, the old contents go back.
fn overwrite(path: &Path, mut draft: tempfile::NamedTempFile) -> io::Result<()> {
    let (old, mut file) = (fs::read(path)?, File::options().write(true).open(path)?);
    let mut replace = |contents: &mut dyn io::Read| {
        file.rewind()?;
        let length = io::copy(contents, &mut file)?;
        file.set_len(length)?;
        file.sync_all()
    };
    draft.rewind()?;
    replace(&mut draft).inspect_err(|_| drop(replace(&mut old.as_slice())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.ron");
        write(&path, b"old").unwrap();
        let outcome = write_with(Readers::AsUsual, &path, |file| {
            file.write_all(b"ne").and(Err(io::ErrorKind::StorageFull.into()))
        });
        assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("work.ron"), folder.path().join("link.ron"));
        write(&path, b"old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        write(&link, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_to_a_file_that_is_yet_to_be_is_written_through_and_a_circle_is_refused() {
        use std::os::unix::fs::symlink;
        let folder = tempfile::tempdir().unwrap();
        let [link, circle] = ["link.ron", "circle.ron"].map(|name| folder.path().join(name));
        symlink("work.ron", &link).unwrap();
        write(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(folder.path().join("work.ron")).unwrap(), b"new");
        symlink(&circle, &circle).unwrap();
        assert!(write(&circle, b"new").is_err() && circle.is_symlink());
    }

    #[cfg(unix)]
    #[test]
    fn a_draft_and_a_private_file_are_for_their_owner_alone() {
        use std::os::unix::fs::MetadataExt;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.ron");
        write_for(Readers::OwnerOnly, &path, b"old").unwrap();
        assert_eq!(fs::metadata(&path).unwrap().mode() & 0o077, 0);
        let check = |draft: &mut File| draft.metadata().map(|own| assert_eq!(own.mode() & 0o077, 0));
        write_with(Readers::AsUsual, &path, check).unwrap();
    }

    #[test]
    fn overwriting_leaves_nothing_of_longer_contents() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut draft) = (folder.path().join("work.ron"), tempfile::NamedTempFile::new().unwrap());
        write(&path, b"old and long").unwrap();
        draft.write_all(b"new").unwrap();
        overwrite(&path, draft).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }
}
