//! `petitpas install` and `uninstall`, run as a user would, in folders of the test's own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

const PROGRAM: &str = env!("CARGO_BIN_EXE_petitpas");
const KERNEL: &str = "share/jupyter/kernels/petitpas";
const FILES: [&str; 4] = ["kernel.json", "logo-32x32.png", "logo-64x64.png", "logo-svg.svg"];

/// The program at home in `root`, with no Python, nor anything else, on its path.
fn command(program: impl AsRef<Path>, root: &TempDir, words: &str) -> Command {
    let mut command = Command::new(program.as_ref());
    command.args(words.split(' ')).current_dir(root).env_clear();
    command.env("HOME", root.path()).env("APPDATA", root.path());
    command
}

/// What the command printed: its output if it succeeded, or else its error.
fn outcome(command: &mut Command) -> Result<String, String> {
    let output = command.output().unwrap();
    if output.status.success() {
        Ok(String::from_utf8(output.stdout).unwrap())
    } else {
        Err(String::from_utf8(output.stderr).unwrap())
    }
}

fn run(root: &TempDir, words: &str) -> Result<String, String> {
    outcome(&mut command(PROGRAM, root, words))
}

/// Every file and folder under `folder`, with the files' content.
fn tree(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(tree(&path));
        }
        found.insert(path.clone(), fs::read(path).ok());
    }
    found
}

fn assert_installed(folder: &Path) {
    let files: Vec<_> = tree(folder).into_keys().collect();
    assert_eq!(files, FILES.map(|name| folder.join(name)));
}

fn assert_refused(root: &TempDir, command: &mut Command, reason: &str) {
    let before = tree(root.path());
    let error = outcome(command).unwrap_err();
    assert!(error.contains(reason), "{error}");
    assert!(tree(root.path()) == before, "files changed");
}

/// Copies in another process, or a concurrent test's child could hold the copy open for writing.
#[cfg(unix)]
fn copy_program(to: &Path) {
    outcome(Command::new("cp").arg(PROGRAM).arg(to)).unwrap();
}

#[test]
fn the_spec_starts_this_program_and_holds_no_null() {
    let root = tempdir().unwrap();
    assert!(run(&root, "install --prefix .").unwrap().contains("Installed"));
    let folder = root.path().join(KERNEL);
    assert_installed(&folder);
    let text = fs::read_to_string(folder.join("kernel.json")).unwrap();
    let spec: Value = serde_json::from_str(&text).unwrap();
    let program = fs::canonicalize(PROGRAM).unwrap();
    let argv = json!([program, "kernel", "-f", "{connection_file}"]);
    assert_eq!(spec["argv"], argv);
    assert!(!text.contains(": null"));
}

#[test]
fn installing_again_repairs_the_installation() {
    let root = tempdir().unwrap();
    run(&root, "install --prefix .").unwrap();
    let installed = tree(root.path());
    fs::remove_file(root.path().join(KERNEL).join(FILES[1])).unwrap();
    run(&root, "install --prefix .").unwrap();
    assert!(tree(root.path()) == installed);
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_is_the_user_s_folder() {
    let root = tempdir().unwrap();
    run(&root, "install").unwrap();
    assert_installed(&root.path().join(".local").join(KERNEL));
    assert!(run(&root, "uninstall --user").unwrap().contains("Removed"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_environment_chooses_the_folder_as_it_does_for_jupyter() {
    for (words, variable, folder) in [
        ("install --user", "JUPYTER_DATA_DIR", "kernels/petitpas"),
        ("install", "XDG_DATA_HOME", "jupyter/kernels/petitpas"),
        ("install --sys-prefix", "VIRTUAL_ENV", KERNEL),
        ("install --sys-prefix", "CONDA_PREFIX", KERNEL),
    ] {
        let root = tempdir().unwrap();
        let chosen = root.path().join("chosen");
        outcome(command(PROGRAM, &root, words).env(variable, &chosen)).unwrap();
        assert_installed(&chosen.join(folder));
    }
}

#[test]
#[cfg(unix)]
fn sys_prefix_is_the_environment_that_holds_the_program() {
    let root = tempdir().unwrap();
    let program = root.path().join("bin/petitpas");
    fs::create_dir(root.path().join("bin")).unwrap();
    copy_program(&program);
    let mut install = command(&program, &root, "install --sys-prefix");
    assert_refused(&root, &mut install, "no virtual or conda environment");
    fs::write(root.path().join("pyvenv.cfg"), "").unwrap();
    outcome(&mut install).unwrap();
    assert_installed(&root.path().join(KERNEL));
}

#[test]
fn two_destinations_are_refused() {
    let root = tempdir().unwrap();
    let mut install = command(PROGRAM, &root, "install --user --prefix .");
    assert_refused(&root, &mut install, "cannot be used with");
}

#[test]
fn another_kernel_s_files_are_neither_replaced_nor_removed() {
    for (name, content) in [
        ("kernel.json", r#"{"argv": ["other"], "metadata": 1}"#),
        ("kernel.json", include_str!("../kernelspec/data/share/jupyter/kernels/petitpas/kernel.json")),
        ("kernel.json", "not JSON"),
        ("logo-64x64.png", "a picture"),
    ] {
        let root = tempdir().unwrap();
        let folder = root.path().join(KERNEL);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(name), content).unwrap();
        for words in ["install --prefix .", "uninstall --prefix ."] {
            let reason = format!("{name} was not written by");
            assert_refused(&root, &mut command(PROGRAM, &root, words), &reason);
        }
    }
}

#[test]
fn a_folder_in_the_place_of_a_logo_stops_the_work_before_it_begins() {
    let root = tempdir().unwrap();
    run(&root, "install --prefix .").unwrap();
    let [first, second] = [FILES[1], FILES[2]].map(|name| root.path().join(KERNEL).join(name));
    fs::remove_file(first).unwrap();
    fs::remove_file(&second).unwrap();
    fs::create_dir(second).unwrap();
    for words in ["install --prefix .", "uninstall --prefix ."] {
        assert_refused(&root, &mut command(PROGRAM, &root, words), "Move it away");
    }
}

#[test]
fn folders_made_before_a_failure_are_removed() {
    let root = tempdir().unwrap();
    let words = format!("install --prefix new/{}", "x".repeat(300));
    assert_refused(&root, &mut command(PROGRAM, &root, &words), "cannot write");
}

#[test]
#[cfg(unix)]
fn a_folder_that_cannot_be_written_is_refused() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65534;

    let root = tempdir().unwrap();
    let allow = |mode| fs::set_permissions(&root, fs::Permissions::from_mode(mode)).unwrap();
    let program = root.path().join("petitpas");
    copy_program(&program);
    allow(0o555);
    let mut install = command(&program, &root, "install --prefix .");
    // Permissions do not stop root.
    if program.metadata().unwrap().uid() == 0 {
        install.uid(NOBODY);
    }
    assert_refused(&root, &mut install, "Permission denied");
    allow(0o700);
}

#[test]
fn uninstall_removes_only_what_install_wrote() {
    let root = tempdir().unwrap();
    let folder = root.path().join(KERNEL);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    let before = tree(root.path());
    run(&root, "install --prefix .").unwrap();
    run(&root, "uninstall --prefix .").unwrap();
    assert!(tree(root.path()) == before);
}

#[test]
fn uninstall_removes_its_empty_folder_and_may_be_repeated() {
    let root = tempdir().unwrap();
    run(&root, "install --prefix .").unwrap();
    run(&root, "uninstall --prefix .").unwrap();
    assert!(!root.path().join(KERNEL).exists());
    let again = run(&root, "uninstall --prefix .").unwrap();
    assert!(again.contains("not installed"), "{again}");
}

#[cfg(unix)]
#[test]
fn the_spec_names_the_solver_of_its_environment() {
    let root = tempdir().unwrap();
    let spec = || -> Value {
        run(&root, "install --prefix .").unwrap();
        serde_json::from_slice(&fs::read(root.path().join(KERNEL).join("kernel.json")).unwrap()).unwrap()
    };
    assert_eq!(spec().get("env"), None);
    let solver = fs::canonicalize(root.path()).unwrap().join("bin/z3");
    fs::create_dir(root.path().join("bin")).unwrap();
    fs::write(&solver, "").unwrap();
    assert_eq!(spec()["env"], json!({ "PETITPAS_ENVIRONMENT_Z3": solver }));
}
