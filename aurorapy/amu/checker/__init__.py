"""The type checker: from the syntax tree to the tree of `checked`. Each file imports only those above it.

    drafts         literals and branches, which wait to hear what type is expected of them
    scopes         what names can mean, and where
    validity       what a type must be like for a value to have it
    conversions    what happens when a type is expected of a value, and when none is
    operators      prefixes, infixes and assignments
    compile_time   `: expr`, and all else that the compiler evaluates
    written_types  static arrays, structs and variants
    access         members, elements and ranges
    functions      signatures and bodies; then `traits`, `generics` and `calls`
    control        `if`, `switch`, loops and jumps
    declarations   a scope's statements, top to bottom
    expressions    picks the rule for each kind of expression
    program        the whole file: `check` starts here

The grammar is recursive, so a rule must be able to check its parts. It asks `scope.meaning(part)`, which
leads back to `expressions`. That call is the checker's only circle: its imports have none.

A *label* is a name declared with `::`. What it means is worked out when it is first needed, so it can be
used above its declaration. An *instance* is a generic function or struct with a type for each `?T`.
"""
