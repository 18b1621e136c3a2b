"""Puts probes into a copy of a translation, so that a `Watcher` learns of each step.

A probe hands its value straight back, and calls nothing of the program's. So the program does just what
it would do without them, in the same order and on as many frames:

    def after(n):                def after(n):
        return add(n, 1)             __watcher__.enter(0)
                                     return __watcher__.leave(1, __watcher__.note(2, add(...)))

The numbers are indices into a list of sites. Only a node that has a span gets a probe: one without is
the translation's own, and is no step in the source.
"""

import ast
from typing import Any, NamedTuple

from aurorapy.emit import py
from aurorapy.emit.translation import Translation
from aurorapy.emit.views import Views
from aurorapy.teach.variables import Function, Index, contains
from aurorapy.text.findings import Declaration, Use
from aurorapy.text.source import Span

# No name in a program becomes one with two leading underscores.
WATCHER, VALUE, OWNER, INDEX = "__watcher__", "__value__", "__owner__", "__index__"


class Site(NamedTuple):
    """Where a probe stands."""

    span: Span  # what is lit in the source
    node: ast.AST  # what is lit in the Python
    target: ast.AST | None = None  # what is assigned, or its new value: `Views` may read its notes
    is_variable: bool = False  # of the target, as against a member or an element
    name: str | None = None  # of the target, where the span's text does not show an assignment to it
    declaration: Declaration | None = None  # of the target
    use: Use | None = None  # of a name that is read
    function: Function | None = None  # that is entered


class Probes(ast.NodeTransformer):
    """One serves all the translations of a session, since later ones call what earlier ones defined."""

    def __init__(self) -> None:
        self.index = Index()
        self.sites: list[Site] = []
        self.functions = [Function("the top level")]
        self._function = self.functions[0]  # the innermost of the source's
        self._returns = False  # whether a `return` leaves it, and not a block that became a function
        self._has_tail_loop = False
        self._operation: Span | None = None  # the innermost one that has a probe
        self._views = Views()

    def put_into(self, translation: Translation, views: Views) -> Translation:
        self._views = views
        sections = [
            section._replace(statements=self._block([*map(py.copy, section.statements)]))
            for section in translation.sections
        ]
        return translation._replace(sections=sections)

    def _probe(self, method: str, site: Site, *arguments: ast.expr) -> ast.Call:
        self.sites.append(site)
        return py.call(py.attribute(py.name(WATCHER), method), py.constant(len(self.sites) - 1), *arguments)

    def _statement(self, method: str, site: Site, *arguments: ast.expr) -> ast.stmt:
        return py.at(ast.Expr(self._probe(method, site, *arguments)), site.span)

    def _block(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        module = ast.Module(statements, [])
        self.generic_visit(module)
        return module.body

    # ---- Expressions

    def visit(self, node: ast.AST) -> Any:
        span, outer = py.span_of(node), self._operation
        if not (span and _is_a_step(node)) or (outer and contains(span, outer)):
            return super().visit(node)  # An operation that became several is one step: the last of them.
        self._operation = span
        site = Site(span, node, use=self.index.use(node))
        probed = self._probe("note", site, super().visit(node))
        self._operation = outer
        return py.at(probed, span)

    def _quietly(self, node: ast.expr) -> Any:
        """Visit what needs no step for being read, unless that step would tell who supplied it."""
        if not isinstance(node, ast.Name):
            return self.visit(node)
        self.visit_Name(node)
        parameter = self._function.parameters.get(node.id)
        return self.visit(node) if parameter and parameter.role == "dynamic" else node

    def visit_Name(self, node: ast.Name) -> ast.Name:
        self.index.note(node, node.id, self._function)
        return node

    def visit_Attribute(self, node: ast.Attribute | ast.Subscript) -> ast.expr:
        """`p.x = 1` does not read `p`, as the source sees it."""
        node.value = self.visit(node.value) if isinstance(node.ctx, ast.Load) else self._quietly(node.value)
        if isinstance(node, ast.Subscript):
            node.slice = self.visit(node.slice)
        return node

    visit_Subscript = visit_Attribute

    def visit_Call(self, node: ast.Call) -> ast.expr:
        # The parts of `fs[0]` may be steps, but the function itself is none.
        node.func = self._quietly(node.func) if isinstance(node.func, ast.Name) else super().visit(node.func)
        node.args = [*map(self.visit, node.args)]
        node.keywords = [*map(self.visit, node.keywords)]
        span = py.span_of(node) or self._operation
        if span and py.called(node) in self._views.watched and not node.keywords:
            return py.at(self._probe("apply", Site(span, node), node.func, *node.args), span)
        return node

    # ---- Assignments

    def _assignment(self, statement: ast.AST, target: ast.AST) -> Site | None:
        """None if the target is only a temporary of the translation's."""
        whole, own = py.span_of(statement), py.span_of(target)
        if not isinstance(target, ast.Name):
            span = whole or own
            is_whole = isinstance(getattr(target, "slice", None), ast.Slice)  # `xs[:] = value`
            return Site(span, statement, vars(statement)["value"] if is_whole else target) if span else None
        use, declaration = self.index.use(target), self.index.declaration(target)
        if not own or not (use or declaration):
            return None
        if use and whole and contains(whole, own):
            return Site(whole, statement, target, True, None, declaration)
        span = own if use or not declaration else declaration.whole
        span = declaration.span if declaration and not use and "\n" in span.text else span
        return Site(span, statement, target, True, declaration.name if declaration else own.text, declaration)

    def _bindings(self, statement: ast.AST, pattern: ast.AST) -> list[ast.stmt]:
        """A step for each variable in a loop's target or a tuple of targets."""
        steps = []
        for node in ast.walk(pattern):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                site = self._assignment(statement, node)
                steps += [self._statement("assign", site, py.name(node.id))] if site else []
        return steps

    def visit_Assign(self, node: ast.Assign) -> list[ast.stmt]:
        target, span = node.targets[0], py.span_of(node)
        site = None if isinstance(target, ast.Tuple) else self._assignment(node, target)
        # `x += 1` may have become `x = plus(x, 1)`, with one span for both.
        outer, self._operation = self._operation, site.span if site else None
        node.value = self._quietly(node.value) if site else self.visit(node.value)
        node.targets = [*map(self.visit, node.targets)]
        self._operation = outer
        if site:
            node.targets.append(py.target(VALUE))
            return [node, self._statement("assign", site, py.name(VALUE))]
        steps = self._bindings(node, target)
        if span and self._has_tail_loop and not steps:  # It may pass the arguments of a tail call.
            steps.append(self._statement("reach", Site(span, node)))
        return [node, *steps]

    def visit_Expr(self, node: ast.Expr) -> list[ast.stmt]:
        """`set_item(xs, 0, 5)` is an assignment too."""
        call, span = node.value, py.span_of(node)
        if not (span and isinstance(call, ast.Call) and py.called(call) in self._views.stores):
            node.value = self.visit(call)
            return [node]
        *place, value = call.args
        outer, self._operation = self._operation, span
        call.args = [*map(self._quietly, place), ast.NamedExpr(py.target(VALUE), self._quietly(value))]
        self._operation = outer
        return [node, self._statement("assign", Site(span, node, value), py.name(VALUE))]

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        """`xs[f()] += 1` must call `f` once, though the probes read the element before and after."""
        site, target = self._assignment(node, node.target), node.target
        self.generic_visit(node)
        if not site or isinstance(getattr(target, "slice", None), ast.Slice):
            return [node]
        before: list[ast.stmt] = []
        for field, name in ("value", OWNER), ("slice", INDEX):
            if part := getattr(target, field, None):
                before.append(py.at(py.assign(name, part), site.span))
                setattr(target, field, py.name(name))
        old, new = (py.noted(py.copy(target), ctx=py.LOAD) for _ in range(2))
        if span := py.span_of(target):
            before.append(self._statement("note", Site(span, target), old))
        return [*before, node, self._statement("assign", site, new)]

    # ---- Loops and cases

    def visit_For(self, node: ast.For) -> ast.For:
        self.generic_visit(node)
        node.body[:0] = self._bindings(node.target, node.target) or self._round(node)
        return node

    def visit_While(self, node: ast.While) -> ast.While:
        self.generic_visit(node)
        node.body[:0] = self._round(node)
        return node

    def _round(self, loop: ast.stmt) -> list[ast.stmt]:
        """With this, even `loop {}` comes to the limit on steps."""
        span = py.span_of(loop)
        return [self._statement("round", Site(_first_line(span), loop))] if span else []

    def visit_Break(self, node: ast.Break | ast.Continue) -> list[ast.stmt]:
        span = py.span_of(node)
        is_written = span and span.text.startswith(type(node).__name__.lower())
        return [self._statement("jump", Site(span, node)), node] if span and is_written else [node]

    visit_Continue = visit_Break

    def visit_Match(self, node: ast.Match) -> ast.Match:
        node.subject = self._quietly(node.subject)
        for case in node.cases:
            case.body = self._block(case.body)
        return node

    # ---- Functions

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.ClassDef:
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.FunctionDef:
        span, title = py.span_of(node), py.title_of(node)
        if title == "<lambda>" and (declaration := self.index.declaration(node)):
            title = declaration.name  # as in `let square = (n) => n * n;`
        outer = self._function, self._returns, self._has_tail_loop
        # A self tail call became a round of a loop that the source does not have. It is still a call.
        last = node.body[-1]
        loop = last if isinstance(last, ast.While) and not py.span_of(last) else None
        self._returns, self._has_tail_loop = bool(span and title), bool(loop)
        if span and title:
            parameters, unpacking = _parameters(node)
            entering = self._statement("enter", self._open(node, title, span, parameters))
            node.body[unpacking:] = self._block(node.body[unpacking:])
            (loop.body if loop else node.body).insert(0 if loop else unpacking, entering)
            node.body.append(self._statement("leave", Site(Span(span.source, span.end - 1, span.end), node)))
        else:
            node.body = self._block(node.body)
        self._function, self._returns, self._has_tail_loop = outer
        return node

    def visit_Return(self, node: ast.Return) -> ast.Return:
        node.value = node.value and self._quietly(node.value)
        span = py.span_of(node) or self._function.span
        if self._returns and span:
            node.value = self._probe("leave", Site(span, node), *([node.value] if node.value else []))
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.Lambda:
        if span := py.span_of(node):
            outer = self._function, self._operation
            entering = self._probe("enter", self._open(node, "<lambda>", span, _named(node.args)))
            site, self._operation = Site(py.span_of(node.body) or span, node.body), None
            node.body = ast.BoolOp(ast.Or(), [entering, self._probe("leave", site, self._quietly(node.body))])
            self._function, self._operation = outer
        return node

    def _open(self, node: ast.AST, title: str, span: Span, parameters: list[ast.arg]) -> Site:
        self._function = Function(title, span, dict.fromkeys(each.arg for each in parameters))
        self.functions.append(self._function)
        for parameter in parameters:
            self.index.note(parameter, parameter.arg, self._function)
        return Site(_first_line(span), node, function=self._function)


def _is_a_step(node: ast.AST) -> bool:
    if isinstance(node, ast.Constant | ast.Lambda | ast.IfExp | ast.Starred | ast.Slice | ast.FormattedValue):
        return False
    return isinstance(node, ast.expr) and not isinstance(getattr(node, "ctx", None), ast.Store | ast.Del)


def _parameters(function: ast.FunctionDef) -> tuple[list[ast.arg], int]:
    """The parameters, and how many statements unpack them: see `emit.packing`."""
    match function.body[0]:
        case ast.Assign(value=ast.Call(args=[*_, ast.Lambda() as taker]) as call) if not py.span_of(call):
            if py.called(call) == "unpacked":
                return [*_named(function.args), *_named(taker.args)], 1
    return _named(function.args), 0


def _named(signature: ast.arguments) -> list[ast.arg]:
    return [*signature.posonlyargs, *signature.args, *signature.kwonlyargs]


def _first_line(span: Span) -> Span:
    end = span.source.text.find("\n", span.start, span.end)
    return span if end < 0 else Span(span.source, span.start, end)
