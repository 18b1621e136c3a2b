"""The type checker: from the syntax tree to the tree of `checked`.

    scopes         what names can mean, and where
    declarations   a scope's statements, top to bottom; `check` starts here
    written_types  types as the source writes them: suffixes, tuples, structs and variants
    expressions    one function for each kind of expression, with `operators`, `access` and `control`
    drafts         literals and branches, which wait to hear what type is expected of them
    conversions    what happens when one is expected, and when none is
    calls          overloads and methods, on top of `functions`, `generics` and `traits`
    compile_time   `: expr`, and all else that the compiler evaluates

The grammar is recursive, and so are these modules: they import each other as modules, not by name.
Whatever a declaration means is worked out lazily, which is how a label can be used above it.
"""
