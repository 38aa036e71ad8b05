//! The macros of `prose`. They are procedural so that a message can capture variables, as `format!` does.

use proc_macro::TokenStream;
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, LitStr, Token, parse_macro_input, parse_quote};

/// A whole sentence in the reader's language, as a `String`.
///
/// ```text
/// tr!("There is no rule `{name}`.")
/// tr!("There is no rule `{name}`.", name = rule.name)
/// tr!("{n} step was left out." | "{n} steps were left out.", n = gap)
/// ```
#[proc_macro]
pub fn tr(input: TokenStream) -> TokenStream {
    parse_macro_input!(input as Sentence).expand("text")
}

/// The same as a `Line`: backquotes surround code, and an argument that is a `Line` stays typeset.
#[proc_macro]
pub fn tr_line(input: TokenStream) -> TokenStream {
    parse_macro_input!(input as Sentence).expand("line")
}

struct Sentence {
    english: LitStr,
    plural: Option<LitStr>,
    arguments: Vec<(Ident, Expr)>,
}

impl Parse for Sentence {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let english: LitStr = input.parse()?;
        let plural = input.parse::<Option<Token![|]>>()?.map(|_| input.parse()).transpose()?;
        let mut names = Vec::from_iter(plural.as_ref().map(|_| Ident::new("n", english.span())));
        for form in [&english].into_iter().chain(&plural) {
            names.extend(placeholders(form)?);
        }
        let mut arguments = Vec::<(Ident, Expr)>::new();
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            let name: Ident = input.parse()?;
            if !names.contains(&name) {
                return Err(Error::new(name.span(), "the message does not use this argument"));
            }
            input.parse::<Token![=]>()?;
            arguments.push((name, input.parse()?));
        }
        for name in names {
            if arguments.iter().all(|(given, _)| *given != name) {
                arguments.push((name.clone(), parse_quote!(#name)));
            }
        }
        Ok(Self { english, plural, arguments })
    }
}

fn placeholders(form: &LitStr) -> syn::Result<Vec<Ident>> {
    let text = form.value().replace("{{", "");
    let placeholder = |rest: &str| match rest.split_once('}') {
        Some((name, _)) if syn::parse_str::<Ident>(name).is_ok() => Ok(Ident::new(name, form.span())),
        _ => Err(Error::new(form.span(), "a placeholder must be a plain name, which a translator can move")),
    };
    text.split('{').skip(1).map(placeholder).collect()
}

impl Sentence {
    fn expand(&self, method: &str) -> TokenStream {
        let (english, method) = (&self.english, format_ident!("{method}"));
        let mut template = quote!(::prose::Template::new(#english));
        let mut arguments = Vec::new();
        for (name, value) in &self.arguments {
            let key = name.to_string();
            match &self.plural {
                Some(plural) if key == "n" => template = quote!(#template.plural(#plural, (#value) as u64)),
                _ => arguments.push(quote!((#key, ::prose::Argument::value(&(#value))))),
            }
        }
        quote!(#template.#method(&[#(#arguments),*])).into()
    }
}
