//! Tools that read the project's own source.

mod english;
mod imports;
mod messages;
mod source;

use std::process::ExitCode;

fn main() -> ExitCode {
    let files = source::product();
    match std::env::args().nth(1).as_deref() {
        Some("messages") => print!("{}", messages::template(&files, &source::texts(".rules"))),
        Some("check") => {
            let mut complaints: Vec<_> = files.iter().flat_map(english::untranslated).collect();
            complaints.extend(imports::misplaced(&files));
            complaints.iter().for_each(|complaint| println!("{complaint}"));
            return ExitCode::from(u8::from(!complaints.is_empty()));
        }
        _ => {
            eprintln!("Usage: cargo xtask check | messages");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
