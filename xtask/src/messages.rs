//! The gettext template, which lists every message for a translator.

use std::collections::BTreeMap;

use crate::source::{File, Literal};

/// Whether a string is the English of a message, or its plural.
pub fn is_message(literal: &Literal) -> bool {
    let caller = literal.callers.last().map(String::as_str);
    matches!(caller, Some("tr!" | "tr_line!" | "Message")) && ["", "|"].contains(&literal.after.as_str())
}

/// What a line of a rules file says to a reader.
fn words_of(line: &str) -> Option<&str> {
    line.strip_prefix("section ").or_else(|| Some(line.strip_prefix("describe ")?.split_once(" as ")?.1))
}

pub fn template(files: &[File], rules: &[(String, String)]) -> String {
    let mut entries = BTreeMap::<_, String>::new();
    for file in files {
        let mut literals = file.literals().into_iter().filter(is_message).peekable();
        while let Some(literal) = literals.next() {
            let plural = literals.next_if(|next| next.after == "|").map(|plural| plural.text);
            *entries.entry((literal.text, plural)).or_default() +=
                &format!("#: {}:{}\n", file.path, literal.line);
        }
    }
    for (path, text) in rules {
        for (line, words) in
            (1..).zip(text.lines()).filter_map(|(number, line)| Some((number, words_of(line)?)))
        {
            *entries.entry((words.trim().into(), None)).or_default() += &format!("#: {path}:{line}\n");
        }
    }
    let mut template = String::from("msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n");
    for ((english, plural), places) in entries {
        template += &format!("\n{places}msgid {}\n", quoted(&english));
        template += &match plural {
            Some(plural) => format!("msgid_plural {}\nmsgstr[0] \"\"\nmsgstr[1] \"\"\n", quoted(&plural)),
            None => "msgstr \"\"\n".into(),
        };
    }
    template
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_is_listed_once_with_its_places_and_its_plural() {
        let source = r#"tr!("Say \"{word}\".", word = "no message");
            tr_line!("{n} step" | "{n} steps", n = 2); Message("Say \"{word}\".");
            #[cfg(test)] mod tests { tr!("Only a test."); }"#;
        let rules = ("a.rules".into(), "syntax c ::= skip\ndescribe c as a command".into());
        let entries = r#"
#: a.rs:1
#: a.rs:2
msgid "Say \"{word}\"."
msgstr ""

#: a.rules:2
msgid "a command"
msgstr ""

#: a.rs:2
msgid "{n} step"
msgid_plural "{n} steps"
msgstr[0] ""
msgstr[1] ""
"#;
        assert_eq!(template(&[File::new("a.rs", source)], &[rules]), template(&[], &[]) + entries);
    }
}
