//! `export`: files of cells as pages. Errors are part of a page, as they are of a notebook.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::document::{self, Section, Site};
use super::run;

/// Writes one file as the page `output`, or else linked pages in the folder `output`.
pub fn export(sources: &[PathBuf], output: &Path) -> Result<bool, String> {
    match sources {
        [file] if !file.is_dir() => one_page(file, output)?,
        _ => linked_pages(&files_among(sources)?, output)?,
    }
    Ok(true)
}

fn one_page(file: &Path, output: &Path) -> Result<(), String> {
    refuse_to_overwrite(file, output)?;
    document::write_atomically(output, &document::html_page(&run::title(file), &sections(file)?))
}

/// Runs every file before it writes any page, so a file that cannot be read changes nothing.
fn linked_pages(files: &[PathBuf], folder: &Path) -> Result<(), String> {
    let name = format!("`{}`", folder.display());
    if !folder.is_dir() && (folder.exists() || has_extension(folder, "html")) {
        return Err(format!(
            "Each notebook makes a page, so -o needs a folder, unlike {name}. Try `-o pages`."
        ));
    }
    refuse_namesakes(files)?;
    let mut site = Site::default();
    for file in files {
        site.add(file, run::title(file), sections(file)?);
    }
    let pages: Vec<_> = site.files().into_iter().map(|(name, text)| (folder.join(name), text)).collect();
    for (page, _) in &pages {
        files.iter().try_for_each(|file| refuse_to_overwrite(file, page))?;
    }
    fs::create_dir_all(folder)
        .map_err(|error| format!("The folder {name} cannot be made: {}. Name another.", error.kind()))?;
    pages.iter().try_for_each(|(page, text)| document::write_atomically(page, text))
}

fn sections(file: &Path) -> Result<Vec<Section>, String> {
    let (sections, is_ok) = run::html_sections(file)?;
    if !is_ok {
        eprintln!("petitpas: some cells of {} ended in an error, which the page shows.", file.display());
    }
    Ok(sections)
}

/// The files that are named, with each folder's notebooks in its place.
fn files_among(sources: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut files = Vec::new();
    for source in sources {
        if source.is_dir() {
            files.extend(notebooks_in(source)?);
        } else {
            files.push(source.clone());
        }
    }
    Ok(files)
}

/// A folder's own notebooks, hidden ones apart, with `2-lea` before `10-hoare`.
fn notebooks_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let name = format!("`{}`", folder.display());
    let mut notebooks: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(|error| format!("The folder {name} cannot be read: {}.", error.kind()))?;
    notebooks.retain(|it| has_extension(it, "ipynb") && !it.is_dir() && !run::title(it).starts_with('.'));
    if notebooks.is_empty() {
        return Err(format!(
            "{name} holds no .ipynb file. Name the folder that does, or the files themselves."
        ));
    }
    notebooks.sort_by_cached_key(|notebook| {
        let title = run::title(notebook);
        let number = title.split(|c: char| !c.is_ascii_digit()).next().and_then(|it| it.parse().ok());
        (number.unwrap_or(u64::MAX), title)
    });
    Ok(notebooks)
}

/// Letter case does not count, since it does not on every file system.
fn refuse_namesakes(files: &[PathBuf]) -> Result<(), String> {
    let mut seen = BTreeMap::new();
    for file in files {
        let title = run::title(file);
        if let Some(other) = seen.insert(title.to_lowercase(), file) {
            let (other, file) = (other.display(), file.display());
            return Err(format!(
                "`{other}` and `{file}` would both be {title}.html. Rename one, or leave it out."
            ));
        }
    }
    Ok(())
}

fn refuse_to_overwrite(file: &Path, page: &Path) -> Result<(), String> {
    if page.canonicalize().is_ok_and(|page| file.canonicalize().is_ok_and(|source| source == page)) {
        let file = file.display();
        return Err(format!("The page would overwrite {file} itself. Give another name after -o."));
    }
    Ok(())
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}
