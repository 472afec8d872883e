//! Projects on disk: old ones open, and no failure costs the file that was there.

use std::fs;

use crate::support::*;

#[test]
fn a_saved_project_gives_the_same_results_without_its_data_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lab.csv"), text_of("sullivan/helium-pressures.csv")).unwrap();
    let first =
        run_in(folder.path(), "fit lab.csv --set order=3 --fix N0=1.1944 --mask 20 --json --save work.ron").succeeded();
    fs::remove_file(folder.path().join("lab.csv")).unwrap();
    assert_eq!(run_in(folder.path(), "fit work.ron --json").out, first.out);
    assert_eq!(run_in(folder.path(), "fit work.ron --json --where T=100").analysis(), first.analyses()[2]);
}

/// The samples in `tests/projects/` are frozen. Each uses every field of its version, and must never be edited.
#[test]
fn every_version_opens_whole() {
    check_sample(include_str!("../projects/version-1.ron"));
    check_sample(include_str!("../projects/version-2.ron"));
    check_sample(include_str!("../projects/version-3.ron"));
    for frozen in [include_str!("../projects/version-4.ron"), include_str!("../projects/version-5.ron")] {
        let analyses = check_sample(frozen);
        assert_eq!(analyses[2]["points"], 20);
        assert_eq!(Vec::from_iter(table(&analyses[3], "virials").iter().map(|row| &row["masked"])), [false, true]);
    }
}

#[expect(clippy::unwrap_used, reason = "a failure here should fail the test")]
fn check_sample(frozen: &str) -> Vec<serde_json::Value> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.ron"), frozen).unwrap();
    let analyses = run_in(folder.path(), "fit old.ron --json --save new.ron").succeeded().analyses();
    assert_close(value(&analyses[0], "a"), 17.687, 5e-4);
    assert_eq!((&analyses[1]["points"], &analyses[1]["values"]["N0"]["role"]), (&21.into(), &"fixed".into()));
    assert_close(value(&analyses[1], "B"), -4.554e-6, 3.0 * sigma(&analyses[1], "B"));

    let saved = fs::read_to_string(folder.path().join("new.ron")).unwrap();
    let words = frozen.split(|c: char| !c.is_alphanumeric() && !"._".contains(c));
    assert_eq!(words.filter(|word| !saved.contains(word)).collect::<Vec<_>>(), Vec::<&str>::new());
    analyses
}

#[test]
fn damaged_and_newer_projects_are_left_untouched() {
    let folder = tempfile::tempdir().unwrap();
    for (text, message) in [
        ("(version: 1,\n  title: oops", "work.ron: line 2, column"),
        ("(version: 99, novelty: [])", "format version 99"),
    ] {
        fs::write(folder.path().join("work.ron"), text).unwrap();
        run_in(folder.path(), "fit work.ron").failed(1, message);
        run_in(folder.path(), "fit example:critical-xenon --save work.ron").failed(1, message);
        assert_eq!(fs::read_to_string(folder.path().join("work.ron")).unwrap(), text);
    }
}

#[cfg(unix)]
mod interrupted {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::path::Path;
    use std::process::{Command, Output};

    use super::*;

    const OLD: &str = include_str!("../projects/version-1.ron");

    /// Tries to save over `work.ron` after the shell commands `limits`, and checks that it is whole.
    #[expect(clippy::unwrap_used, reason = "a failure here should fail the test")]
    fn save_under(limits: &str, prepare: impl FnOnce(&Path, &mut Command)) -> Output {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("work.ron"), OLD).unwrap();
        let mut shell = Command::new("sh");
        shell
            .current_dir(folder.path())
            .arg("-c")
            .arg(format!("{limits} exec \"$PROGRAM\" fit example:critical-helium --save work.ron"));
        prepare(folder.path(), shell.env("PROGRAM", PROGRAM));
        let output = shell.output().unwrap();
        assert_eq!(fs::read_to_string(folder.path().join("work.ron")).unwrap(), OLD);
        fs::set_permissions(folder.path(), fs::Permissions::from_mode(0o700)).unwrap();
        output
    }

    #[test]
    fn a_kill_in_mid_save() {
        // The system kills the program as its draft passes one block.
        assert!(save_under("ulimit -c 0; ulimit -f 1;", |_, _| ()).status.signal().is_some());
    }

    #[test]
    fn no_room_to_finish() {
        let output = save_under("trap '' XFSZ; ulimit -f 1;", |_, _| ());
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("nothing was changed")
        );
    }

    /// Only root can give a file to someone else, so for anyone else the file is simply read-only.
    #[test]
    fn another_users_file_in_a_folder_that_is_open_to_all() {
        let output = save_under("", |folder, shell| {
            let is_root = folder.metadata().unwrap().uid() == 0;
            if is_root {
                assert!(Command::new("cp").arg(PROGRAM).arg(folder.join("copy")).status().unwrap().success());
                shell.env("PROGRAM", "./copy").uid(65_534);
            }
            let mode = if is_root { 0o644 } else { 0o444 };
            fs::set_permissions(folder.join("work.ron"), fs::Permissions::from_mode(mode)).unwrap();
            fs::set_permissions(folder, fs::Permissions::from_mode(0o777)).unwrap();
        });
        assert!(String::from_utf8_lossy(&output.stderr).contains("nothing was changed"));
    }

    #[test]
    fn a_whole_save_keeps_the_group_and_the_mode() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("work.ron");
        fs::write(&path, OLD).unwrap();
        // Where this is not allowed, the group is the user's own.
        std::os::unix::fs::chown(&path, None, Some(4242)).ok();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o660)).unwrap();
        let before = path.metadata().unwrap();
        run_in(folder.path(), "fit example:critical-helium --save work.ron").succeeded();
        let after = path.metadata().unwrap();
        assert_eq!((after.gid(), after.mode()), (before.gid(), before.mode()));
        assert_ne!(fs::read_to_string(&path).unwrap(), OLD);
    }

    #[test]
    fn a_read_only_folder() {
        let output = save_under("", |folder, shell| {
            // Root may write anywhere, so it runs a copy of the program as nobody.
            if folder.metadata().unwrap().uid() == 0 {
                assert!(Command::new("cp").arg(PROGRAM).arg(folder.join("copy")).status().unwrap().success());
                shell.env("PROGRAM", "./copy").uid(65_534);
            }
            fs::set_permissions(folder, fs::Permissions::from_mode(0o555)).unwrap();
        });
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains("nothing was changed: Permission denied"),
            "{message}"
        );
    }
}
