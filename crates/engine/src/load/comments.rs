//! The `(* *)` comments of a rules file, which an editor's shortcut writes.

/// The text with its comments blanked out. Offsets stay as they are.
///
/// A comment that has its lines to itself takes its last line break with it, so that it may stand
/// inside a rule. As `(*` may be syntax too, a comment's text is set apart from its signs by spaces,
/// or else it fills its line.
pub fn blanked(text: &str) -> String {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find("(*") {
        plain.push_str(&rest[..start]);
        rest = &rest[start..];
        let before = &plain[plain.rfind('\n').map_or(0, |at| at + 1)..];
        let leads_line = before.trim().is_empty();
        let is_remark = before.trim_start().starts_with('#') || before.contains("# ");
        let Some(mut length) = comment_length(rest, leads_line).filter(|_| !is_remark) else {
            plain.push('(');
            rest = &rest[1..];
            continue;
        };
        let after = rest[length..].split_inclusive('\n').next().unwrap_or_default();
        if leads_line && after.trim().is_empty() {
            length += after.len();
        }
        plain.extend(std::iter::repeat_n(' ', length));
        rest = &rest[length..];
    }
    plain + rest
}

/// The length of the comment that begins the text, if one does. Comments nest.
fn comment_length(text: &str, leads_line: bool) -> Option<usize> {
    let is_margin = |sign: char| sign.is_whitespace() || sign == '*';
    let line = text.lines().next()?.trim_end();
    if !text[2..].starts_with(is_margin) {
        return (leads_line && line.len() > 4 && line.ends_with("*)")).then_some(line.len());
    }
    let mut depth = 0_usize;
    for (at, _) in text.match_indices(['(', '*']) {
        if text[at..].starts_with("(*") && text[at + 2..].starts_with(is_margin) {
            depth += 1;
        } else if text[at..].starts_with("*)")
            && (depth == 1 && !text[..at].ends_with(['(', '>']) || text[..at].ends_with(is_margin))
        {
            depth -= 1;
            if depth == 0 {
                return Some(at + 2);
            }
        }
    }
    None
}
