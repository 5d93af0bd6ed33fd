# One SMT-LIB command, which is an S-expression. What its parts mean is checked afterwards, where an
# error can say what was expected.
#
# A token costs nearley about a microsecond, and far more before it is optimized. So a token is a
# parenthesis with the items after it that need no grammar: atoms, and shallow lists.
#
# `unclosed` is left-recursive and adds to one array, because nearley's `:*` copies its array at every
# item. The grammar is deterministic, so no array is ever extended in two ways.
@preprocessor typescript

@{%
const open = { test: (token: any) => token.type === "open" };
const close = { test: (token: any) => token.type === "close" };

function begin(parts: any[]) {
  return { type: "list", items: parts[0].items, offset: parts[0].offset, end: 0 };
}

function finish(parts: any[]) {
  parts[0].end = parts[1].offset + 1;
  return { list: parts[0], after: parts[1].items };
}

function append(parts: any[]) {
  parts[0].items.push(parts[1].list);
  for (const item of parts[1].after) parts[0].items.push(item);
  return parts[0];
}
%}

closed -> unclosed %close {% finish %}

unclosed ->
    %open           {% begin %}
  | unclosed closed {% append %}
