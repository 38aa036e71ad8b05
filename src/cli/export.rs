//! `export`: files of cells as pages. Errors are part of a page, as they are of a notebook.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::document::{self, Document, title};
use super::{run, warn};

/// The extensions of notebooks and of files of cells.
const SOURCE_EXTENSIONS: [&str; 8] = ["ipynb", "ea", "lea", "fun", "imp", "rules", "petitpas", "ml"];
/// Enough of a file to tell what it holds.
const OPENING_BYTES: u64 = 4096;

/// Writes one file as the page `output`, or else linked pages in the folder `output`.
pub fn export(sources: &[PathBuf], output: &Path) -> Result<bool, String> {
    let mut warnings = Vec::new();
    match sources {
        [file] if !file.is_dir() => one_page(file, output, &mut warnings)?,
        _ => linked_pages(sources, output, &mut warnings)?,
    }
    warnings.iter().for_each(warn);
    Ok(true)
}

fn one_page(file: &Path, output: &Path, warnings: &mut Vec<String>) -> Result<(), String> {
    refuse_to_overwrite(file, output)?;
    refuse_all_but_pages(output)?;
    let mut document = Document::read(file)?;
    run_cells(&mut document)?;
    document::write_all_or_none(&[(output.into(), document::html_page(&document, warnings))])
}

/// Runs every file before it writes any page, so a file that cannot be read changes nothing.
fn linked_pages(sources: &[PathBuf], folder: &Path, warnings: &mut Vec<String>) -> Result<(), String> {
    let name = format!("`{}`", folder.display());
    if !folder.is_dir() && (folder.exists() || has_extension(folder, "html") || is_named_as_source(folder)) {
        return Err(tr!("Each notebook makes a page, so -o needs a folder, unlike {name}. Try `-o pages`."));
    }
    let mut documents = documents_among(sources)?;
    refuse_namesakes(&documents)?;
    documents.iter_mut().try_for_each(run_cells)?;
    let pages = document::linked_pages(&documents, warnings);
    let pages: Vec<_> = pages.into_iter().map(|(name, text)| (folder.join(name), text)).collect();
    for (page, _) in &pages {
        documents.iter().try_for_each(|document| refuse_to_overwrite(&document.source, page))?;
        refuse_all_but_pages(page)?;
    }
    fs::create_dir_all(folder).map_err(|error| {
        tr!("The folder {name} cannot be made: {kind}. Name another.", kind = error.kind())
    })?;
    document::write_all_or_none(&pages)
}

fn run_cells(document: &mut Document) -> Result<(), String> {
    if !run::run_for_page(document)? {
        let file = document.source.display();
        warn(tr!("Some cells of `{file}` ended in an error, which is their output."));
    }
    Ok(())
}

/// The files that are named, with each folder's notebooks for our kernel in its place.
fn documents_among(sources: &[PathBuf]) -> Result<Vec<Document>, String> {
    let mut documents = Vec::new();
    for source in sources {
        if !source.is_dir() {
            documents.push(Document::read(source)?);
            continue;
        }
        for file in notebooks_in(source)? {
            let document = Document::read(&file)?;
            match &document.other_kernel {
                Some(kernel) => warn(tr!(
                    "`{file}` is skipped, as it is a notebook for {kernel}. If that is wrong, change its kernel.",
                    file = file.display()
                )),
                None => documents.push(document),
            }
        }
    }
    if documents.is_empty() {
        return Err(tr!("No notebook is for petitpas, so no page is written. Name another folder."));
    }
    Ok(documents)
}

/// A folder's own notebooks, hidden ones apart, with `2-lea` before `10-hoare`.
fn notebooks_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let name = format!("`{}`", folder.display());
    let mut notebooks: Vec<PathBuf> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(|error| tr!("The folder {name} cannot be read: {kind}.", kind = error.kind()))?;
    notebooks.retain(|it| has_extension(it, "ipynb") && !it.is_dir() && !title(it).starts_with('.'));
    if notebooks.is_empty() {
        return Err(tr!("{name} holds no .ipynb file. Name the folder that does, or the files themselves."));
    }
    notebooks.sort_by_cached_key(|notebook| {
        let title = title(notebook);
        let number = title.split(|c: char| !c.is_ascii_digit()).next().and_then(|it| it.parse().ok());
        (number.unwrap_or(u64::MAX), title)
    });
    Ok(notebooks)
}

/// Letter case does not count, since it does not on every file system.
fn refuse_namesakes(documents: &[Document]) -> Result<(), String> {
    let mut seen = BTreeMap::new();
    for Document { source: file, .. } in documents {
        let title = title(file);
        if let Some(other) = seen.insert(title.to_lowercase(), file) {
            let (other, file) = (other.display(), file.display());
            return Err(tr!(
                "`{other}` and `{file}` would both be {title}.html. Rename one, or leave it out."
            ));
        }
    }
    Ok(())
}

fn refuse_to_overwrite(file: &Path, page: &Path) -> Result<(), String> {
    if page.canonicalize().is_ok_and(|page| file.canonicalize().is_ok_and(|source| source == page)) {
        let file = file.display();
        return Err(tr!("The page would overwrite {file} itself. Give another name after -o."));
    }
    Ok(())
}

/// Refuses an output that is a notebook or may be a file of cells, by its name or by its content.
fn refuse_all_but_pages(page: &Path) -> Result<(), String> {
    let target = page.canonicalize().unwrap_or_else(|_| page.into());
    let name = format!("`{}`", page.display());
    if !target.is_dir() && (is_named_as_source(page) || is_named_as_source(&target)) {
        return Err(tr!(
            "{name} is the name of a notebook or a file of cells, not of a page. Try `-o {stem}.html`.",
            stem = if has_extension(page, "html") { "page".into() } else { title(page) }
        ));
    }
    let mut bytes = Vec::new();
    if target.is_file() {
        fs::File::open(&target).and_then(|file| file.take(OPENING_BYTES).read_to_end(&mut bytes)).map_err(
            |error| tr!("{name} cannot be read: {kind}. Give another name after -o.", kind = error.kind()),
        )?;
    }
    let opening = encoding_rs::UTF_8.decode(&bytes).0.trim().to_lowercase();
    let is_page = opening.is_empty() || opening.starts_with("<!doctype html") || opening.starts_with("<html");
    let has_cells = opening.starts_with('{') && opening.contains("\"cells\"")
        || opening.lines().any(|line| line.starts_with("%%"));
    // Any text can be a file of cells, so only the name of a page vouches for other content.
    let is_named_as_page = has_extension(&target, "html") || has_extension(&target, "htm");
    if is_page || is_named_as_page && !has_cells {
        return Ok(());
    }
    Err(tr!(
        "{name} is not a page, and may be a notebook or a file of cells. Remove it, or give another name after -o."
    ))
}

fn is_named_as_source(path: &Path) -> bool {
    SOURCE_EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}
