//! Tests of the built-in rule systems.

mod declarations;
mod reference;
mod shortcuts;

use super::catalogue::{Selection, VARIANTS};
use super::{Language, Semantics, Style};

/// The name and the files of every built-in system that runs programs, alone and with each variant.
fn built_in() -> Vec<(String, Vec<&'static str>)> {
    let mut systems = Vec::new();
    for language in Language::ALL {
        let styles = if language == Language::Imp { &Style::ALL[..] } else { &[Style::Nielson] };
        for (semantics, style) in
            Semantics::ALL.iter().flat_map(|one| styles.iter().map(move |style| (*one, *style)))
        {
            let selection = Selection { language, semantics, style, variants: Vec::new() };
            let Some(base) = selection.base() else { continue };
            let name = format!("{} {} {}", language.name(), semantics.name(), style.name());
            for variant in &VARIANTS {
                if let Some(layer @ [_, ..]) = selection.layer(variant.name) {
                    systems.push((format!("{name} {}", variant.name), [&base, layer].concat()));
                }
            }
            systems.push((name, base));
        }
    }
    systems
}
