//! The control constructs, and calling goals.
//!
//! In a clause, the constructs are compiled away. These definitions serve goals that are terms.

use crate::engine::Likeness;
use crate::{Atom, Exception, Machine, Outcome, Term, atom};

fn construct(m: &mut Machine, name: Atom, parts: [Term; 2]) -> Outcome {
    let goal = m.structure(name, &parts);
    m.call_body(goal, atom::USER)
}

builtins! {
    "Control";

    /// Succeeds.
    Pure "true" |m| { Ok(true) }

    /// Succeeds. It reads well as the last condition of an if-then-else.
    Pure "otherwise" |m| { Ok(true) }

    /// Fails.
    Pure "fail" |m| { Ok(false) }

    /// Fails.
    Pure "false" |m| { Ok(false) }

    /// The cut: drops the other clauses of this call, and the other answers of the goals on its left.
    Sensitive "!" |m| { Ok(true) }

    /// As the cut, but as soon as its guard is true it may drop the clauses on its left too.
    Sensitive "commit" |m| { Ok(true) }

    /// Both goals are true.
    Pure ",(+First, +Second)" |m, first, second| { construct(m, atom::COMMA, [first, second]) }

    /// Both goals are true, and nothing of Second starts before First has an answer.
    Effect "&&(+First, +Second)" |m, first, second| { construct(m, atom::SEQUENCE, [first, second]) }

    /// Either goal is true. With `If -> Then` on its left, it is an if-then-else.
    Pure ";(+Either, +Or)" |m, either, or| { construct(m, atom::SEMICOLON, [either, or]) }

    /// The same as `;`.
    Pure "|(+Either, +Or)" |m, either, or| { construct(m, atom::BAR, [either, or]) }

    /// Then is true of the first answer of If.
    Sensitive "->(+If, +Then)" |m, condition, then| { construct(m, atom::ARROW, [condition, then]) }

    /// Then is true of each answer of If. In `( If *-> Then ; Else )`, Else runs only if there is none.
    Effect "*->(+If, +Then)" |m, condition, then| { construct(m, atom::SOFT_ARROW, [condition, then]) }

    /// Runs Goal. A cut in it is local. It is as pure as Goal is.
    Effect "call(:Goal)" |m, goal| { m.call_closure(goal, []) }

    /// Runs Goal with one more argument.
    Effect "call(:Goal, ?A)" |m, goal, a| { m.call_closure(goal, [a]) }

    /// Runs Goal with two more arguments.
    Effect "call(:Goal, ?A, ?B)" |m, goal, a, b| { m.call_closure(goal, [a, b]) }

    /// Runs Goal with three more arguments.
    Effect "call(:Goal, ?A, ?B, ?C)" |m, goal, a, b, c| { m.call_closure(goal, [a, b, c]) }

    /// Runs Goal with four more arguments.
    Effect "call(:Goal, ?A, ?B, ?C, ?D)" |m, goal, a, b, c, d| { m.call_closure(goal, [a, b, c, d]) }

    /// Runs Goal with five more arguments.
    Effect "call(:Goal, ?A, ?B, ?C, ?D, ?E)" |m, goal, a, b, c, d, e| { m.call_closure(goal, [a, b, c, d, e]) }

    /// Runs Goal with six more arguments.
    Effect "call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F)" |m, goal, a, b, c, d, e, f| {
        m.call_closure(goal, [a, b, c, d, e, f])
    }

    /// Runs Goal with seven more arguments.
    Effect "call(:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G)" |m, goal, a, b, c, d, e, f, g| {
        m.call_closure(goal, [a, b, c, d, e, f, g])
    }

    /// Gives a copy of Ball to the innermost `catch/3` that takes it.
    Effect "throw(+Ball)" |m, ball| { Err(if ball.is_var() { Exception::Instantiation } else { m.throw(ball) }) }

    /// Ends the program with the exit status 0.
    Effect "halt" |m| { Err(Exception::Halt(0)) }

    /// Ends the program with an exit status.
    Effect "halt(+Status)" |m, status| {
        Err(status.as_int().map_or_else(|| m.expected("integer", status), |status| Exception::Halt(status as i32)))
    }

    /// X and Y are different, now and whatever is bound later.
    Pure "dif(?X, ?Y)" |m, x, y| {
        m.engine.awaited.clear();
        match m.likeness(x, y) {
            Likeness::Open => {
                // Every one of the bindings must be made before the terms are identical, so a few will do.
                m.engine.awaited.truncate(16);
                Err(Exception::Instantiation)
            }
            likeness => Ok(likeness == Likeness::Distinct),
        }
    }

    /// Collects the heap now.
    Effect "garbage_collect" |m| {
        m.request_collection();
        Ok(true)
    }
}
