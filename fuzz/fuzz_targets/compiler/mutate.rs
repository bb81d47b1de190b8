//! Changes a program so that it still reads. Most changes to single bytes only make syntax errors.

use andor_runtime::syntax::{TokenKind, tokens};
use fastrand::Rng;
use std::ops::Range;

/// What may take a term's place. The first `$` is that term, and each other `$` is any term of the program.
const SHAPES: &[&str] = &[
    "X",
    "Y",
    "_",
    "!",
    "true",
    "fail",
    "commit",
    "a",
    "[]",
    "0",
    "-1",
    "1.5",
    "1152921504606846975",
    "-9223372036854775809",
    "\"s\"",
    "f($, $)",
    "[$|$]",
    "[$, $]",
    "{$}",
    "($, $)",
    "(!, $)",
    "($, !)",
    "($ ; $)",
    "($ -> $)",
    "($ -> $ ; $)",
    "($ *-> $ ; $)",
    "($ && $)",
    "(\\+ $)",
    "(m:($))",
    "($ = $)",
    "(X = $)",
    "($ \\= $)",
    "($ == $)",
    "($ @< $)",
    "($ < $)",
    "($ >= $)",
    "($ =:= $)",
    "(Y is $)",
    "($ is $)",
    "($ + $)",
    "($ * $)",
    "($ / $)",
    "($ // $)",
    "($ mod $)",
    "($ << $)",
    "(- $)",
    "min($, $)",
    "sqrt($)",
    "var($)",
    "atom($)",
    "integer($)",
    "compound($)",
    "functor($, $, $)",
    "arg($, $, $)",
    "compare($, $, $)",
    "call($)",
    "call($, $)",
    "once($)",
    "catch($, $, $)",
    "findall(X, $, $)",
    "forall($, $)",
    "bagof(X, Y^($), $)",
    "maplist([X]>>($), $)",
    "between($, $, $)",
    "throw($)",
    "write($)",
    "assertz($)",
    "wait_while_var($)",
    "skip_while_var($)",
];

/// Where each name, variable, number and bracketed term is, with a compound term's arguments.
fn terms(text: &str) -> Vec<Range<usize>> {
    let (mut terms, mut starts) = (Vec::<Range<usize>>::new(), Vec::new());
    for token in tokens(text) {
        match token.kind {
            TokenKind::Open | TokenKind::OpenList | TokenKind::OpenCurly => {
                let name = terms.pop_if(|name| token.kind == TokenKind::Open && name.end == token.span.start);
                starts.push(name.unwrap_or(token.span).start);
            }
            TokenKind::Close | TokenKind::CloseList | TokenKind::CloseCurly => {
                terms.extend(starts.pop().map(|start| start..token.span.end));
            }
            TokenKind::Name if !text[token.span.clone()].starts_with(char::is_alphabetic) => {}
            TokenKind::Comma | TokenKind::Bar | TokenKind::End | TokenKind::Invalid(_) => {}
            _ => terms.push(token.span),
        }
    }
    terms
}

/// `text` with one term replaced or, at times, with one line repeated and a term replaced in the copy.
pub fn mutated(text: &str, rng: &mut Rng) -> Option<String> {
    let terms = terms(text);
    let place = rng.choice(&terms)?.clone();
    let mut shape =
        if rng.u8(..4) == 0 { &text[rng.choice(&terms)?.clone()] } else { *rng.choice(SHAPES)? }.split('$');
    let (mut replacement, mut filler) = (shape.next()?.to_owned(), &place);
    for piece in shape {
        replacement.extend([&text[filler.clone()], piece]);
        filler = rng.choice(&terms)?;
    }
    let (before, after) = (&text[..place.start], &text[place.end..]);
    Some(if rng.u8(..6) == 0 {
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let end = place.end + after.find('\n').map_or(after.len(), |newline| newline + 1);
        [&text[..end], &before[start..], &replacement, after].concat()
    } else {
        [before, &replacement, after].concat()
    })
}
