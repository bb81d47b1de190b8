:- include('../cases.pl').

age(ann, 11).
age(bob, 7).
age(cy, 11).
age(di, 5).

class(ann, red, 11).
class(bob, blue, 7).
class(cy, red, 9).

nat(0).
nat(N) :- nat(M), N is M + 1.

case(aggregate_all(count, age(_, _), _)).
case(aggregate_all(count, fail, _)).
case(aggregate_all(sum(A), age(_, A), _)).
case(aggregate_all(sum(A * 2), age(_, A), _)).
case(aggregate_all(sum(_), fail, _)).
case(aggregate_all(max(A), age(_, A), _)).
case(aggregate_all(max(_), fail, _)).
case(aggregate_all(min(A + 1), age(_, A), _)).
case(aggregate_all(max(A, N), age(N, A), _)).
case(aggregate_all(min(A, N), age(N, A), _)).
case(aggregate_all(bag(A), age(_, A), _)).
case(aggregate_all(set(A), age(_, A), _)).
case(aggregate_all(r(count, max(A)), age(_, A), _)).
case(aggregate_all(count, A, age(_, A), _)).
case(aggregate_all(_, true, _)).
case(aggregate(count, N^age(N, _), _)).
case(aggregate(sum(A), N^class(N, _, A), _)).
case(aggregate(count, fail, _)).
case(aggregate(count, C, N^A^class(N, C, A), _)).
case(foreach(member(X, [1,2]), member(X, [_,_]))).
case(foreach(member(X, [1,2]), X > 1)).
case(limit(3, nat(_))).
case(limit(0, nat(_))).
case(limit(9, age(_, 11))).
case(limit(2, limit(3, nat(_)))).
case(limit(2, offset(3, nat(_)))).
case(call_nth(age(_, _), _)).
case(call_nth(nat(_), 4)).
case(distinct(A, age(_, A))).
case(distinct(member(_, [f(_),a,f(_),a]))).
case(order_by([desc(A),asc(N)], age(N, A))).
case(order_by([asc(A),desc(N)], age(N, A))).
case((gensym(a, _), gensym(a, _), gensym(b, _), reset_gensym(a), gensym(a, _))).
case(assertion(age(_, 7))).
case(option(depth(_), [width(1),depth(2),depth(3)])).
case(option(depth(_), [depth=4])).
case(option(depth(_), [], 5)).
case(option(depth(1), [depth(2)], 1)).
case(select_option(depth(_), [width(1),depth(2)], _)).
case(select_option(depth(_), [width(1)], _, 7)).
case(sub_term(_, f(a, g(b)))).
case(contains_term(g(_), f(a, g(b)))).
case(free_of_var(X, f(_, g(X)))).
case(occurrences_of_term(a, f(a, g(a, b)), _)).
case(occurrences_of_var(X, f(X, g(X, _)), _)).
