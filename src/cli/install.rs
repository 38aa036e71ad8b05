//! `install` and `uninstall`: the folder through which Jupyter finds the kernel.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde_json::{Value, json};

/// A file of the kernel's folder, as the wheel carries it.
macro_rules! shipped {
    ($name:literal) => {
        ($name, include_bytes!(concat!("../../kernelspec/data/share/jupyter/kernels/petitpas/", $name)))
    };
}

type File = (&'static str, &'static [u8]);

const SPEC: File = shipped!("kernel.json");
const SPEC_NAME: &str = SPEC.0;
const LOGOS: [File; 3] = [shipped!("logo-32x32.png"), shipped!("logo-64x64.png"), shipped!("logo-svg.svg")];

/// Put in the spec's metadata, to tell our files from another kernel's or a package manager's.
const INSTALLER: &str = "petitpas install";
/// What the wheel's spec has in that place.
const WHEEL: &str = "wheel";

/// Where Jupyter is to find the kernel.
#[derive(clap::Args, Debug, Default)]
#[group(multiple = false)]
pub struct Destination {
    /// For the current user, in every environment (the default)
    #[arg(long)]
    user: bool,
    /// In the virtual or conda environment that holds petitpas, or else the active one
    #[arg(long)]
    sys_prefix: bool,
    /// Under DIR/share/jupyter
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

impl Destination {
    /// The kernel's own folder.
    fn folder(&self) -> Result<PathBuf, String> {
        let data = match &self.prefix {
            Some(prefix) => prefix.join("share").join("jupyter"),
            None if self.sys_prefix => environment()?.join("share").join("jupyter"),
            None => user_data().ok_or_else(|| tr!("cannot find your home folder: use --prefix DIR"))?,
        };
        Ok(data.join("kernels").join("petitpas"))
    }
}

/// Registers this very program as the kernel `petitpas`, or says why not and changes nothing.
pub fn install(destination: &Destination) -> Result<String, String> {
    let folder = destination.folder()?;
    let name = folder.display();
    if is_written_by(WHEEL, &folder) && wheel_starts_this_program(&folder) {
        return Ok(tr!("The kernel petitpas is already in {name}, where pip put it"));
    }
    if let Some(refusal) = refusal(&folder) {
        return Err(tr!("{refusal} Or choose another place: --user, --sys-prefix or --prefix DIR."));
    }
    let spec = spec_for_this_program(solver_near(&folder).as_deref())?;
    let files = [&[(SPEC_NAME, spec.as_bytes())], &LOGOS[..]].concat();
    write_all_or_none(&folder, &files).map_err(|error| {
        tr!("cannot write to {name}: {error}. Nothing was installed. Choose another place: --user, --sys-prefix or --prefix DIR.")
    })?;
    Ok(tr!("Installed the kernel petitpas in {name}"))
}

/// Removes the files that `install` wrote, and their folder if nothing else is in it.
pub fn uninstall(destination: &Destination) -> Result<String, String> {
    let folder = destination.folder()?;
    let name = folder.display();
    if let Some(refusal) = refusal(&folder) {
        return Err(refusal);
    }
    if !is_written_by(INSTALLER, &folder) {
        return Ok(tr!("The kernel petitpas is not installed in {name}"));
    }
    // The spec goes last: if a removal fails, what is left is still known to be ours.
    for file in present_files(&folder).rev() {
        fs::remove_file(&file)
            .map_err(|error| tr!("cannot remove {file}: {error}", file = file.display()))?;
    }
    Ok(match fs::remove_dir(&folder) {
        Ok(()) => tr!("Removed the kernel petitpas from {name}"),
        Err(_) => tr!("Removed the kernel petitpas from {name}, and left the rest"),
    })
}

/// Why the folder must be left alone, if it holds someone else's file under one of our names.
fn refusal(folder: &Path) -> Option<String> {
    let is_ours = is_written_by(INSTALLER, folder);
    let file = present_files(folder).find(|file| !is_ours || file.is_dir())?;
    let hint = if is_written_by(WHEEL, folder) {
        tr!("It came with the wheel, so `pip uninstall petitpas` removes it.")
    } else {
        tr!("Move it away if it is no longer needed.")
    };
    Some(tr!("{file} was not written by `{INSTALLER}`. Nothing was changed. {hint}", file = file.display()))
}

/// Whether the spec in this folder names that installer.
fn is_written_by(installer: &str, folder: &Path) -> bool {
    fs::read(folder.join(SPEC_NAME))
        .ok()
        .and_then(|spec| serde_json::from_slice::<Value>(&spec).ok())
        .is_some_and(|spec| spec["metadata"]["installer"] == installer)
}

/// The wheel's spec starts the program in the `bin` of its own environment.
fn wheel_starts_this_program(folder: &Path) -> bool {
    let program = env::current_exe().and_then(fs::canonicalize);
    fs::canonicalize(folder.join("../../../../bin/petitpas"))
        .is_ok_and(|it| program.is_ok_and(|program| program == it))
}

/// What stands in the folder under the names that `install` uses, the spec first.
fn present_files(folder: &Path) -> impl DoubleEndedIterator<Item = PathBuf> {
    std::iter::once(SPEC_NAME)
        .chain(LOGOS.map(|(name, _)| name))
        .map(|name| folder.join(name))
        .filter(|file| file.symlink_metadata().is_ok())
}

/// `kernel.json` with this program's full path, since Jupyter's `PATH` may not be ours.
fn spec_for_this_program(solver: Option<&Path>) -> Result<String, String> {
    let program = env::current_exe().map_err(|error| tr!("cannot find this program: {error}"))?;
    let program = program
        .to_str()
        .ok_or_else(|| tr!("Jupyter needs a UTF-8 path, unlike {path}", path = program.display()))?;
    let mut spec: Value = serde_json::from_slice(SPEC.1).map_err(|error| error.to_string())?;
    spec["argv"][0] = program.into();
    spec["metadata"]["installer"] = INSTALLER.into();
    if let Some(solver) = solver.and_then(Path::to_str) {
        spec["env"] = json!({ "PETITPAS_ENVIRONMENT_Z3": solver });
    }
    Ok(format!("{spec:#}\n"))
}

/// The Z3 of the environment that holds the kernel's folder, or else the one on our `PATH`.
fn solver_near(folder: &Path) -> Option<PathBuf> {
    let prefix = folder.ancestors().nth(4).into_iter();
    let programs = prefix.flat_map(|prefix| [prefix.join("bin"), prefix.join("Scripts")]);
    let path = env::var_os("PATH").unwrap_or_default();
    let name = format!("z3{}", env::consts::EXE_SUFFIX);
    let mut places = programs.chain(env::split_paths(&path)).map(|folder| folder.join(&name));
    std::path::absolute(places.find(|place| place.is_file())?).ok()
}

/// Writes drafts and then renames them; on failure, removes the drafts and the folders it made.
fn write_all_or_none(folder: &Path, files: &[(&str, &[u8])]) -> io::Result<()> {
    let draft = |name: &str| folder.join(format!(".{name}.{}", std::process::id()));
    let missing: Vec<_> = folder.ancestors().take_while(|it| !it.exists()).collect();
    let write = || {
        fs::create_dir_all(folder)?;
        for (name, content) in files {
            fs::write(draft(name), content)?;
        }
        for (name, _) in files {
            fs::rename(draft(name), folder.join(name))?;
        }
        Ok(())
    };
    write().inspect_err(|_| {
        for (name, _) in files {
            let _ = fs::remove_file(draft(name));
        }
        for made in missing {
            let _ = fs::remove_dir(made);
        }
    })
}

/// What Python calls `sys.prefix`, found without Python.
fn environment() -> Result<PathBuf, String> {
    let is_environment = |root: &&Path| root.join("pyvenv.cfg").exists() || root.join("conda-meta").exists();
    let program = env::current_exe().unwrap_or_default();
    let holder = program.ancestors().nth(2).filter(is_environment);
    holder
        .map(Path::to_path_buf)
        .or_else(|| path_in("VIRTUAL_ENV"))
        .or_else(|| path_in("CONDA_PREFIX"))
        .ok_or_else(|| tr!("no virtual or conda environment is active: use --prefix DIR"))
}

/// The folder that `jupyter --data-dir` prints.
fn user_data() -> Option<PathBuf> {
    if let Some(chosen) = path_in("JUPYTER_DATA_DIR") {
        Some(chosen)
    } else if cfg!(windows) {
        Some(path_in("APPDATA")?.join("jupyter"))
    } else if cfg!(target_os = "macos") {
        Some(env::home_dir()?.join("Library/Jupyter"))
    } else {
        let data = path_in("XDG_DATA_HOME").or_else(|| Some(env::home_dir()?.join(".local/share")));
        Some(data?.join("jupyter"))
    }
}

/// The path in an environment variable that is set and not empty.
fn path_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}
