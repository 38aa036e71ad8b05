//! The product's Rust files as tokens, without their tests.

use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

pub struct File {
    /// From the root of the workspace.
    pub path: String,
    pub tokens: Vec<TokenTree>,
}

/// A string in the source.
pub struct Literal {
    pub text: String,
    pub line: usize,
    /// The macros and functions in whose brackets it stands, outermost first.
    pub callers: Vec<String>,
    /// The token before it, which is empty after an opening bracket.
    pub after: String,
}

pub fn product() -> Vec<File> {
    texts(".rs").iter().map(|(path, text)| File::new(path, text)).collect()
}

/// The path and the text of each of the product's files that has this ending.
pub fn texts(ending: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let (mut files, mut pending) = (Vec::new(), vec!["src".to_owned(), "crates".to_owned()]);
    while let Some(path) = pending.pop() {
        if path.ends_with("/tests") || path.ends_with("/tests.rs") || path.ends_with("/testing") {
            continue;
        }
        if let Ok(entries) = fs::read_dir(root.join(&path)) {
            pending.extend(entries.flatten().map(|entry| format!("{path}/{}", entry.file_name().display())));
        } else if path.ends_with(ending) {
            let text = fs::read_to_string(root.join(&path)).expect("the file was listed");
            files.push((path, text));
        }
    }
    files.sort();
    files
}

impl File {
    pub fn new(path: &str, text: &str) -> Self {
        let tokens = text.parse().unwrap_or_else(|error| panic!("{path}: {error}"));
        Self { path: path.into(), tokens: without_attributes(tokens).into_iter().collect() }
    }

    /// Every path with a `::` in it, with the braces of a `use` multiplied out.
    pub fn paths(&self) -> Vec<Vec<String>> {
        let mut found = Vec::new();
        collect_paths(&self.tokens, &[], &mut found);
        found
    }

    pub fn literals(&self) -> Vec<Literal> {
        let mut found = Vec::new();
        collect_literals(&self.tokens, &[], &mut found);
        found
    }
}

/// Drops attributes, doc comments among them, and the items that are only for tests.
fn without_attributes(stream: TokenStream) -> TokenStream {
    let (mut kept, mut tokens) = (Vec::new(), stream.into_iter().peekable());
    let is_in =
        |token: &TokenTree, delimiter| matches!(token, TokenTree::Group(g) if g.delimiter() == delimiter);
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Punct(sign) if sign.as_char() == '#' => {
                tokens.next_if(|token| token.to_string() == "!");
                let attribute = tokens.next_if(|token| is_in(token, Delimiter::Bracket));
                if attribute.is_some_and(|attribute| attribute.to_string().replace(' ', "") == "[cfg(test)]")
                {
                    tokens.find(|token| is_in(token, Delimiter::Brace) || token.to_string() == ";");
                }
            }
            TokenTree::Group(group) => {
                kept.push(Group::new(group.delimiter(), without_attributes(group.stream())).into())
            }
            token => kept.push(token),
        }
    }
    kept.into_iter().collect()
}

fn collect_literals(tokens: &[TokenTree], callers: &[String], found: &mut Vec<Literal>) {
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let caller = match &tokens[..index] {
                    [.., TokenTree::Ident(name), TokenTree::Punct(sign)] if sign.as_char() == '!' => {
                        format!("{name}!")
                    }
                    [.., TokenTree::Ident(name)] if group.delimiter() == Delimiter::Parenthesis => {
                        name.to_string()
                    }
                    _ => String::new(),
                };
                collect_literals(&Vec::from_iter(group.stream()), &[callers, &[caller]].concat(), found);
            }
            TokenTree::Literal(literal) if let syn::Lit::Str(string) = syn::Lit::new(literal.clone()) => {
                found.push(Literal {
                    text: string.value(),
                    line: literal.span().start().line,
                    callers: callers.to_vec(),
                    after: tokens[..index].last().map(ToString::to_string).unwrap_or_default(),
                })
            }
            _ => {}
        }
    }
}

fn collect_paths(tokens: &[TokenTree], prefix: &[String], found: &mut Vec<Vec<String>>) {
    let (mut path, mut colons) = (prefix.to_vec(), 0);
    for token in tokens {
        match token {
            TokenTree::Punct(sign) if sign.as_char() == ':' => {
                colons += 1;
                continue;
            }
            TokenTree::Ident(name) if colons == 2 => path.push(name.to_string()),
            TokenTree::Group(group) if colons == 2 => {
                let prefix = std::mem::replace(&mut path, prefix.to_vec());
                collect_paths(&Vec::from_iter(group.stream()), &prefix, found);
            }
            other => {
                let ended = std::mem::replace(&mut path, prefix.to_vec());
                found.extend(Some(ended).filter(|ended| ended.len() > prefix.len().max(1)));
                match other {
                    TokenTree::Ident(name) => path.push(name.to_string()),
                    TokenTree::Group(group) => collect_paths(&Vec::from_iter(group.stream()), &[], found),
                    _ => {}
                }
            }
        }
        colons = 0;
    }
    found.extend(Some(path).filter(|ended| ended.len() > prefix.len().max(1)));
}
