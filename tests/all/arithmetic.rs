//! Checks integer arithmetic around the edges of each representation against the big integer crate, and
//! compiled arithmetic on mixed numbers against the evaluation of terms.

use std::fmt::Write;

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivEuclid, Gcd};
use fastrand::Rng;

use crate::support::run_both_ways;

const SEED: u64 = 0x0a11_d0e5;
const CASES_PER_OPERATION: usize = 400;
/// How many of those also get a clause of their own, with Y as a constant.
const SPECIALISED: usize = 12;

/// The powers of two at which something overflows: a product, a float's mantissa, a tagged integer, a word.
const EDGES: [usize; 13] = [0, 1, 30, 31, 32, 53, 59, 60, 61, 62, 63, 64, 128];

/// A goal on X and Y that binds Z, and the value of Z, or `None` for a division by zero.
type Operation = (&'static str, fn(&IBig, &IBig) -> Option<IBig>);

const OPERATIONS: &[Operation] = &[
    ("Z is X + Y", |x, y| Some(x + y)),
    ("Z is X - Y", |x, y| Some(x - y)),
    ("Z is X * Y", |x, y| Some(x * y)),
    ("Z is X // Y", |x, y| (!y.is_zero()).then(|| x / y)),
    ("Z is X rem Y", |x, y| (!y.is_zero()).then(|| x % y)),
    ("Z is X div Y", floored),
    ("Z is X mod Y", |x, y| Some(x - floored(x, y)? * y)),
    ("Z is X /\\ Y", |x, y| Some(x & y)),
    ("Z is X \\/ Y", |x, y| Some(x | y)),
    ("Z is xor(X, Y)", |x, y| Some(x ^ y)),
    ("Z is min(X, Y)", |x, y| Some(x.min(y).clone())),
    ("Z is max(X, Y)", |x, y| Some(x.max(y).clone())),
    ("Z is gcd(X, Y)", |x, y| Some(if x.is_zero() { y.abs() } else { x.gcd(y).into() })),
    ("Z is X << (Y mod 70)", |x, y| Some(x * power_of_two(residue(y, 70)))),
    ("Z is X >> (Y mod 70)", |x, y| floored(x, &power_of_two(residue(y, 70)))),
    ("Z is X ^ (Y mod 4)", |x, y| Some(x.pow(residue(y, 4)))),
    ("Z is -X * sign(Y)", |x, y| Some(-x * y.signum())),
    ("Z is abs(X) + \\Y", |x, y| Some(x.abs() - y - IBig::ONE)),
    ("Z is (X + Y) * (X - Y) - X * X", |_, y| Some(-(y * y))),
    ("Z is X * Y // Y", |x, y| (!y.is_zero()).then(|| x.clone())),
    ("plus(X, Z, Y)", |x, y| Some(y - x)),
    ("( X < Y -> Z = -1 ; X =:= Y -> Z = 0 ; Z = 1 )", order),
    ("( X - Y > 0 -> Z = 1 ; X + 1 =< Y -> Z = -1 ; Z = 0 )", order),
    ("( X @< Y -> Z = -1 ; X == Y -> Z = 0 ; Z = 1 )", order),
];

fn power_of_two(exponent: usize) -> IBig {
    IBig::ONE << exponent
}

fn floored(x: &IBig, y: &IBig) -> Option<IBig> {
    (!y.is_zero()).then(|| (x * y.signum()).div_euclid(y.abs()))
}

fn residue(x: &IBig, modulus: usize) -> usize {
    let rest = x - x.div_euclid(IBig::from(modulus)) * IBig::from(modulus);
    rest.try_into().expect("a residue is small")
}

fn order(x: &IBig, y: &IBig) -> Option<IBig> {
    Some((x - y).signum())
}

fn operand(rng: &mut Rng) -> IBig {
    let edge = power_of_two(EDGES[rng.usize(..EDGES.len())]);
    let magnitude =
        if rng.u8(..4) == 0 { IBig::from(rng.u128(..)) % edge } else { edge + IBig::from(rng.i8(-2..=2)) };
    if rng.bool() { magnitude } else { -magnitude }
}

/// Each case runs as a compiled clause and as a term. `==` also checks that a value has one representation.
const CHECKER: &str = "
:- discontiguous(compiled/4), discontiguous(goal/5), discontiguous(case/4).
main :- findall(x, (case(N, X, Y, Z), check(N, X, Y, Z)), Checked), length(Checked, Count), write(Count).
check(N, X, Y, Z) :-
    gives(compiled(N, X, Y, A), A, Z),
    ( goal(N, X, Y, B, Goal) -> gives(Goal, B, Z) ; true ).
gives(Goal, Result, Expected) :-
    catch(Goal, error(evaluation_error(Result), _), true),
    ( Result == Expected -> true ; writeq(Goal \\== Expected), nl ).
";

#[test]
fn integers_agree_with_the_big_integer_crate() -> std::fmt::Result {
    let mut rng = Rng::with_seed(SEED);
    let mut program = CHECKER.to_owned();
    for (number, (goal, reference)) in OPERATIONS.iter().enumerate() {
        writeln!(program, "compiled({number}, X, Y, Z) :- {goal}.\ngoal({number}, X, Y, Z, ({goal})).")?;
        for index in 0..CASES_PER_OPERATION {
            let (x, y) = (operand(&mut rng), operand(&mut rng));
            let z = reference(&x, &y).map_or("zero_divisor".to_owned(), |z| z.to_string());
            writeln!(program, "case({number}, {x}, {y}, {z}).")?;
            if index < SPECIALISED {
                let (name, body) = (format!("c{number}_{index}"), goal.replace('Y', &format!(" ({y})")));
                writeln!(program, "compiled({name}, X, _, Z) :- {body}.\ncase({name}, {x}, {y}, {z}).")?;
            }
        }
    }
    let count = OPERATIONS.len() * (CASES_PER_OPERATION + SPECIALISED);
    for run in run_both_ways(&program, &[]) {
        assert_eq!(run.success(), count.to_string());
    }
    Ok(())
}

const NUMBERS: [&str; 14] = [
    "0",
    "3",
    "-7",
    "0.0",
    "-0.0",
    "2.5",
    "-0.1",
    "1.0e308",
    "5.0e-324",
    "9007199254740993",
    "inf",
    "nan",
    "1152921504606846975",
    "100000000000000000000",
];

fn expression(rng: &mut Rng, depth: u32) -> String {
    let pick = |rng: &mut Rng, words: &[&'static str]| words[rng.usize(..words.len())];
    match if depth == 0 { 0 } else { rng.u8(..5) } {
        0 => pick(rng, &["X", "X", "Y", "Y", "2", "0", "0.5", "1.0e200", "pi"]).to_owned(),
        1 => {
            format!("{}({})", pick(rng, &["-", "abs", "sqrt", "float", "floor"]), expression(rng, depth - 1))
        }
        _ => {
            let name = pick(rng, &["+", "-", "*", "/", "+", "-", "*", "/", "min"]);
            format!("{name}({}, {})", expression(rng, depth - 1), expression(rng, depth - 1))
        }
    }
}

/// Prints each call on which a clause and its goal as a term differ, and then how many calls gave a float.
const COMPARER: &str = "
:- discontiguous(goal/5).
main :- findall(x, (goal(Head, X, Y, Z, Goal), input(X), input(Y), compared(Head, Z, Goal)), All), length(All, N), write(N).
input(X) :- number_text(Text), X is Text.
outcome(Goal, Z, Outcome) :- catch(findall(Z, Goal, Outcome), error(Outcome, _), true).
compared(Head, Z, Goal) :-
    outcome(Head, Z, Found), outcome(Goal, Z, Wanted),
    ( Found =@= Wanted -> Found = [Value], float(Value) ; writeq(Goal - Found - Wanted), nl, fail ).
";

#[test]
fn compiled_formulas_agree_with_evaluated_terms() -> std::fmt::Result {
    let mut rng = Rng::with_seed(SEED);
    let mut program = COMPARER.to_owned();
    NUMBERS.iter().try_for_each(|number| writeln!(program, "number_text({number})."))?;
    for number in 0..120 {
        let relation = ["is", "is", "is", "is", "<", ">", "=<", ">=", "=:=", "=\\="][number % 10];
        let left = if relation == "is" { "Z".to_owned() } else { expression(&mut rng, 1) };
        let goal = format!("{left} {relation} {}", expression(&mut rng, 3));
        // The first goal is the sign of floats that earns a clause code for them.
        writeln!(program, "f{number}(X, Y, Z) :- 0.0 < 1, {goal}, f(X, Y, Z) = _.")?;
        writeln!(program, "goal(f{number}(X, Y, Z), X, Y, Z, {goal}).")?;
    }
    for run in run_both_ways(&program, &[]) {
        let floats: usize = run.success().parse().unwrap_or_else(|_| panic!("{:.2000}", run.stdout));
        assert!(floats > 3000, "only {floats} calls gave a float");
    }
    Ok(())
}
