//! What rules and `library(control)` are made of.

use crate::{Exception, Term, View};

builtins! {
    "Control, inside";

    /// Drops the choice points that are newer than the one that Barrier names.
    Sensitive "$cut(+Barrier)" |m, barrier| {
        let Some(target) = m.choice_named(barrier) else { return Err(m.domain_error("choice_point", barrier)) };
        m.cut_to(target)?;
        m.report(crate::observe::Rule::Cut, m.engine.known.cut, &[]);
        Ok(true)
    }

    /// Drops only the oldest of those choice points.
    Effect "$soft_cut(+Barrier)" |m, barrier| {
        m.soft_cut(barrier);
        Ok(true)
    }

    /// A barrier.
    Effect "$settle" |m| { Ok(true) }

    /// Runs a body of Module whose cuts go to Barrier.
    Effect "$body(+Body, +Module, +Barrier)" |m, body, module, barrier| { m.run_body(body, module, barrier) }

    /// Runs Goal. The engine first waits for Variables.
    Effect "$await(?Variables, +Goal)" |m, _variables, goal| { m.call_closure(goal, []) }

    /// Only the engine makes this goal, and runs it.
    Effect "$resume(+Tree, +Watched)" |m, tree, _watched| { Err(m.type_error("tree", tree)) }

    /// Starts the scope of a catcher. A ball that it takes comes back here, with Caught bound.
    Effect "$enter_catch(?Catcher, -Caught, -Left)" |m, catcher, caught, left| {
        m.enter_catch(catcher, caught, left);
        Ok(true)
    }

    /// Ends that scope.
    Effect "$leave_catch(-Left)" |m, left| { Ok(m.leave_catch(left)) }

    /// Starts the scope of a clean-up handler.
    Effect "$enter_cleanup(+Handler, -Left)" |m, handler, left| {
        m.enter_clean_up(handler, left);
        Ok(true)
    }

    /// Ends that scope.
    Effect "$leave_cleanup(-Left)" |m, left| { m.leave_clean_up(left).map(|()| true) }

    /// Raises an error unless Goal can be called.
    Sensitive "$callable(@Goal)" |m, goal| {
        let (_, goal) = m.strip_module(goal, crate::atom::USER);
        goal.as_callable().map(|_| true).ok_or_else(|| m.expected("callable", goal))
    }

    /// Starts a bag, whose answers are to be unified with List.
    Effect "$new_bag(?List, -Bag)" |m, list, bag| {
        m.check_partial_list(list)?;
        let height = m.new_bag();
        Ok(m.unify(bag, Term::size(height)))
    }

    /// Adds a copy of Answer to the newest bag, and fails.
    Effect "$add_to_bag(@Answer)" |m, answer| { m.add_to_bag(answer).map(|()| false) }

    /// List holds the answers in Bag, and then Tail.
    Effect "$empty_bag(+Bag, ?List, ?Tail)" |m, bag, list, tail| {
        let answers = m.empty_bag(bag.size_value(), tail);
        Ok(m.unify(list, answers))
    }

    /// Goal runs as soon as a variable of Variables is bound.
    Effect "$suspend(?Variables, +Goal)" |m, variables, goal| { Ok(m.freeze(variables, goal)) }

    /// Goals are suspended on Variable.
    Effect "$goals_on(@Variable, -Goals)" |m, variable, goals| {
        let list = m.goals_on(variable);
        Ok(m.unify(goals, list))
    }

    /// Waits for an integer.
    Pure "$integer(+Integer)" |m, integer| {
        matches!(integer.view(), View::Int(_) | View::Big(_)).then_some(true).ok_or_else(|| m.expected("integer", integer))
    }

    /// Raises an error about an output argument. If a goal further right may have bound that argument,
    /// Prolog would have failed there instead, so this fails.
    Pure "$bad_output(+Error)" |m, error| {
        if m.may_see_ahead() { Ok(false) } else { Err(Exception::Error(Box::new(m.store(error)))) }
    }

    /// Raises an error.
    Pure "$raise(+Error)" |m, error| { Err(Exception::Error(Box::new(m.store(error)))) }

    /// List holds Length new variables.
    Pure "$fresh_list(+Length, -List)" |m, length, list| {
        let length = length.as_int().map_or(usize::MAX, |length| length.max(0) as usize);
        m.ensure_bytes(length.saturating_mul(16))?;
        let fresh = m.list((0..length).map(|_| Term::NIL));
        for index in 0..length {
            m.r.overwrite(fresh, 2 * index, Term::pointer(fresh.address().wrapping_add(2 * index), crate::term::tag::REF));
        }
        Ok(m.unify(list, fresh))
    }
}
