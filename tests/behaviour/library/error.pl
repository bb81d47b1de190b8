:- include('../cases.pl').

case(must_be(integer, 1)).
case(must_be(integer, a)).
case(must_be(integer, _)).
case(must_be(atom, f(x))).
case(must_be(callable, 3)).
case(must_be(var, 1)).
case(must_be(nonvar, _)).
case(must_be(ground, f(_))).
case(must_be(boolean, 1)).
case(must_be(nonneg, 0)).
case(must_be(nonneg, -1)).
case(must_be(positive_integer, 0)).
case(must_be(between(1, 3), 4)).
case(must_be(between(1.0, 3.0), 2.5)).
case(must_be(oneof([a,b]), c)).
case(must_be(list, [a|_])).
case(must_be(list, [a|b])).
case(must_be(list(integer), [1,a])).
case(must_be(list(integer), [1,_])).
case(must_be(list_or_partial_list, [a|_])).
case(must_be(chars, [a,1])).
case(must_be(pair, a)).
case(must_be(colour, red)).
case(is_of_type(list(atom), [a,b])).
case(is_of_type(integer, _)).
case(is_of_type(codes, [97])).
case(is_of_type(text, abc)).
case(type_error(integer, a)).
case(domain_error(positive, 0)).
case(existence_error(file, f)).
case(permission_error(open, file, f)).
case(instantiation_error(_)).
case(uninstantiation_error(a)).
case(representation_error(max_arity)).
case(resource_error(memory)).
