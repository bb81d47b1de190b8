//! The number formats of `format/2`. Those of floats are C's `%f`, `%e` and `%g`.

use std::fmt::Write;

/// No float has more digits than this after its point, and Rust refuses a far larger precision.
const EXACT_DIGITS: usize = 1100;

fn push_zeros(text: &mut String, count: usize) {
    text.extend(std::iter::repeat_n('0', count));
}

/// Appends the integer `numeral` with a point before its last `decimals` digits. `groups` gives a separator
/// for the digits before the point, and how many go between two.
pub(super) fn push_scaled(text: &mut String, numeral: &str, decimals: usize, groups: Option<(char, usize)>) {
    let digits = numeral.trim_start_matches('-');
    text.push_str(&numeral[..numeral.len() - digits.len()]);
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    match groups {
        _ if whole.is_empty() => text.push('0'),
        Some((separator, size @ 1..)) => {
            for (index, digit) in whole.char_indices() {
                if index > 0 && (whole.len() - index) % size == 0 {
                    text.push(separator);
                }
                text.push(digit);
            }
        }
        _ => text.push_str(whole),
    }
    if decimals > 0 {
        text.push('.');
        push_zeros(text, decimals - fraction.len());
        text.push_str(fraction);
    }
}

/// `%f` for an integer, which loses no digits.
pub(super) fn push_fixed_integer(text: &mut String, numeral: &str, decimals: usize) {
    text.push_str(numeral);
    if decimals > 0 {
        text.push('.');
        push_zeros(text, decimals);
    }
}

/// `style` is `f`, `e` or `g`.
pub(super) fn push_float(text: &mut String, value: f64, style: char, precision: usize) {
    if !value.is_finite() {
        return text.push_str(&value.to_string().to_lowercase());
    }
    match style {
        'f' => {
            let _ = write!(text, "{value:.*}", precision.min(EXACT_DIGITS));
            push_zeros(text, precision.saturating_sub(EXACT_DIGITS));
        }
        'e' => {
            let (mantissa, exponent) = scientific(value, precision);
            text.push_str(&mantissa);
            push_zeros(text, precision.saturating_sub(EXACT_DIGITS));
            let _ = write!(text, "e{exponent:+03}");
        }
        _ => push_general(text, value, precision.clamp(1, EXACT_DIGITS)),
    }
}

fn scientific(value: f64, decimals: usize) -> (String, i32) {
    let text = format!("{value:.*e}", decimals.min(EXACT_DIGITS));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

fn push_general(text: &mut String, value: f64, digits: usize) {
    fn trimmed(numeral: &str) -> &str {
        if numeral.contains('.') { numeral.trim_end_matches('0').trim_end_matches('.') } else { numeral }
    }

    let (mantissa, exponent) = scientific(value, digits - 1);
    if (-4..digits as i32).contains(&exponent) {
        text.push_str(trimmed(&format!("{value:.*}", (digits as i32 - 1 - exponent) as usize)));
    } else {
        let _ = write!(text, "{}e{exponent:+03}", trimmed(&mantissa));
    }
}
