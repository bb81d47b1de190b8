:- include('../cases.pl').

:- multifile(hook/2).

:- use_module(parts/stack).
:- use_module('parts/queue', except([front/1 as first, owner/1])).
:- use_module(parts/facade).
:- use_module(library(lists)).
:- use_module(library(dcg/basics), [integer//1]).

helper(user).

only_in_user(found).

hook(user, X) :- helper(X).

case(push(1, empty, _)).
case(pushed(_)).
case(( assertz(pushed(2)), stack:pushed(_) )).
case(pop(_, a onto empty, _)).
case(helper(_)).
case(stack:helper(_)).
case(queue:stack:helper(_)).
case(( Module = queue, Module:helper(_) )).
case(call(stack:helper, _)).
case(stack:( helper(_), user:helper(_) )).
case(stack:( \+ helper(user) -> helper(_) ; fail )).
case(stack:findall(X, helper(X), _)).
case(stack:setof(X, Y^( helper(X), helper(Y) ), _)).
case(stack:catch(throw(a), a, helper(_))).
case(stack:forall(helper(X), X == stack)).
case(stack:helpers(_)).
case(stack:through_the_library(_)).
case(stack:from_user(_)).
case(helpers(_)).
case(stack:missing).
case(_:helper(_)).
case(each(helper, _ onto empty)).
case(each(queue:helper, _ onto empty)).
case(queued(_)).
case(whose(x, _)).
case(whose(other:x, _)).
case(owner(_)).
case(first(_)).
case(front(_)).
case(back(_)).
case(hook(_, _)).
case(phrase(word(_), _)).
case(phrase(integer(_), [0'4,0'2])).
case(( assertz(notes:note(1)), notes:assertz(( note(X) :- own(X) )), assertz(notes:own(2)), notes:note(_) )).
case(note(_)).
case(( assertz(( notes:mixed(X) :- helper(X) )), notes:mixed(_) )).
case(( retract(notes:note(1)), notes:clause(note(_), _) )).
case(current_predicate(stack:helper/_)).
case(setof(Module, current_predicate(Module:helper/1), _)).
case(current_module(stack)).
case(module_property(queue, exports([_,_,_,_]))).
case(predicate_property(push(_, _, _), imported_from(_))).
case(predicate_property(each(_, _), meta_predicate(_))).
case(strip_module(a:b:c, _, _)).
case(stack:strip_module(c, _, _)).
