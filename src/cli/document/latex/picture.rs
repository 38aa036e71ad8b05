//! A picture in a LaTeX document, which can only name its file.

use crate::cli::document::context::Context;
use report::Message;

/// The start of a command that shows the picture, or else its last argument if the file is gone.
/// None, with a warning, if LaTeX cannot show it.
pub fn opening(address: &str, context: &mut Context) -> Option<String> {
    command(address, context).inspect_err(|reason| context.warn_of_picture(address, *reason)).ok()
}

fn command(address: &str, context: &mut Context) -> Result<String, Message> {
    if address.starts_with("data:") {
        return Err(Message("LaTeX needs a file. Save it as PNG or JPEG beside the notebook."));
    }
    let picture = context.pictures.load(address)?;
    let extension = picture.name.rsplit('.').next().unwrap_or("").to_lowercase();
    if !matches!((picture.media_type, &*extension), ("image/png", "png") | ("image/jpeg", "jpg" | "jpeg")) {
        return Err(Message("LaTeX cannot show its format. Save it as PNG or JPEG, with that extension."));
    }
    let is_plain = |name: &&str| name.chars().all(|c| c.is_ascii_alphanumeric() || "/._- ".contains(c));
    let name = Some(picture.name.as_str())
        .filter(is_plain)
        .ok_or(Message("LaTeX cannot read its name. Use only ASCII letters, digits, `-` and `_`."))?;
    let path = picture.path.to_str().filter(is_plain).unwrap_or(name);
    Ok(format!(r"\notebookpicture{{{path}}}{{{name}}}"))
}
