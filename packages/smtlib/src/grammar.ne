# One SMT-LIB command, which is an S-expression. What its parts mean is checked afterwards, where an
# error can say what was expected.
#
# A token costs nearley about a microsecond, and far more before it is optimized. So each parenthesis
# carries the atoms that follow it, and a list of nothing but atoms is one token.
#
# `unclosed` is left-recursive and adds to one array, because nearley's `:*` copies its array at every
# item. The grammar is deterministic, so no array is ever extended in two ways.
@preprocessor typescript

@{%
const open = { type: "open" };
const close = { type: "close" };
const flat = { type: "flat" };

function begin(parts: any[]) {
  return { type: "list", items: parts[0].atoms, offset: parts[0].offset, end: 0 };
}

function finish(parts: any[]) {
  parts[0].end = parts[1].offset + 1;
  return { list: parts[0], atoms: parts[1].atoms };
}

function append(parts: any[]) {
  parts[0].items.push(parts[1].list);
  for (const atom of parts[1].atoms) parts[0].items.push(atom);
  return parts[0];
}
%}

# A list, and the atoms after it.
listed ->
    %flat           {% id %}
  | unclosed %close {% finish %}

unclosed ->
    %open           {% begin %}
  | unclosed listed {% append %}
