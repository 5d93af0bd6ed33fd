# One SMT-LIB command, which is an S-expression. What its parts mean is checked afterwards, where an
# error can say what was expected.
#
# `unclosed` is left-recursive and adds to one array, because nearley's `:*` copies its array at every
# item. The grammar is deterministic, so no array is ever extended in two ways.
@preprocessor typescript

@{%
const open = { test: (token: any) => token.type === "open" };
const close = { test: (token: any) => token.type === "close" };
const atom = { test: (token: any) => token.type !== "open" && token.type !== "close" };

function append(parts: any[]) {
  parts[0].items.push(parts[1]);
  return parts[0];
}
%}

list -> unclosed %close {% (parts) => { parts[0].end = parts[1].offset + 1; return parts[0]; } %}

unclosed ->
    %open          {% (parts) => ({ type: "list", items: [], offset: parts[0].offset, end: 0 }) %}
  | unclosed %atom {% append %}
  | unclosed list  {% append %}
