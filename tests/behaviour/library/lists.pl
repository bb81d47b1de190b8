:- include('../cases.pl').

case(member(_, [a,b,a])).
case(member(a, [a,b,a])).
case(member(_, [])).
case(member(_, foo)).
case(limit(3, member(a, _))).
case(det(member(_, [a]))).
case(det(member(c, [a,b,c]))).
case(memberchk(f(_), [g(1),f(2),f(3)])).
case(memberchk(z, [a,b])).
case(memberchk(z, [a|_])).
case(append(_, _, [1,2])).
case(append([1], _, _)).
case(append(_, [_], [1,2,3])).
case(det(append([1,2], [3], _))).
case(append([[1],[],[2,3]], _)).
case(append([_,[2],_], [1,2,3,2])).
case(prefix(_, [1,2])).
case(select(_, [a,b,c], _)).
case(select(x, _, [a,b])).
case(det(select(b, [a,b], _))).
case(selectchk(b, [a,b,c,b], _)).
case(selectchk(z, [a], _)).
case(select(b, [a,b,c,b], x, _)).
case(selectchk(b, [a,b,c,b], x, _)).
case(nextto(_, _, [1,2,3])).
case(last([1,2,3], _)).
case(last([], _)).
case(limit(2, last(_, z))).
case(det(last([1,2], _))).
case(same_length([1,2], _)).
case(same_length(_, [1,2])).
case(proper_length([1,2], _)).
case(proper_length([1|_], _)).
case(reverse([1,2,3], _)).
case(reverse(_, [1,2,3])).
case(det(reverse([1,2,3], _))).
case(permutation([1,2,3], _)).
case(permutation(_, [1,2,3])).
case(permutation([a,b,a], [a|_])).
case(permutation([1,2], [_])).
case(limit(4, permutation(_, _))).
case(nth0(1, [a,b,c], _)).
case(nth0(3, [a,b,c], _)).
case(nth0(_, [a,b,a], a)).
case(nth0(2, _, x)).
case(limit(3, nth0(_, _, x))).
case(nth1(_, [a,b], _)).
case(nth1(0, [a,b], _)).
case(det(nth1(2, [a,b,c], _))).
case(det(nth1(_, [a,b], b))).
case((member(I, [1,2]), nth1(I, _, x))).
case((nth1(I, [a,b,c], _), I = 2)).
case((nth1(I, [a,b,c], _), I = other)).
case(nth0(1, [a,b,c], _, _)).
case(nth1(_, [a,b], _, _)).
case(nth1(_, _, x, [a,b])).
case(nth1(2, _, x, [a,b])).
case((member(I, [0,1]), nth0(I, _, x, _))).
case(numlist(-1, 2, _)).
case(numlist(3, 3, _)).
case(numlist(3, 1, _)).
case(numlist(1, _, _)).
case(det(numlist(1, 3, _))).
case(sum_list([1,2.5,3], _)).
case(sum_list([], _)).
case(sum_list([a], _)).
case(sumlist([1,2], 3)).
case(max_list([1,7,3], _)).
case(max_list([], _)).
case(min_list([4,2.0,3], _)).
case(max_member(_, [a,f(x),2])).
case(min_member(_, [a,f(x),2])).
case(max_member(=<, _, [1,3,2])).
case(min_member(=<, _, [2,1,3])).
case(delete([a,f(1),b,f(2)], f(_), _)).
case(flatten([a,[b,[[],c]],[[d]]], _)).
case(flatten([_,[a|_]], _)).
case(flatten(a, _)).
case(flatten([[a]], [[a]])).
case(clumped([a,a,b,a], _)).
case(is_set([a,b])).
case(is_set([a,b,a])).
case(is_set([a|_])).
case(list_to_set([b,a,X,b,1,1.0,X,_], _)).
case(list_to_set([a|_], _)).
case(subset([b,a], [a,b,c])).
case(subset([d], [a,b,c])).
case(subtract([a,b,c,a], [a], _)).
case(intersection([a,b,c], [c,a], _)).
case(union([a,b,c], [c,d], _)).
