"""Joins a module and all that it imports from this package into one script for old judges."""

import ast
import builtins
import inspect
from collections.abc import Callable, Iterator
from importlib import import_module

from diligent import __version__

OLDEST_PYTHON = (3, 6)
MAX_CHARACTERS = 65_534


class BundleError(Exception):
    """The package's source cannot be bundled. This is a bug in Diligent, not a user's mistake."""


def submission() -> str:
    return bundle("diligent.kit.submission")


def _installed_source(module: str) -> str:
    return inspect.getsource(import_module(module))


def bundle(root: str, source_of: Callable[[str], str] = _installed_source) -> str:
    """A script that runs `main` of the module `root`. All modules share its one namespace."""
    parts = [
        "#!/usr/bin/env python3\n"
        f"# Generated from Diligent {__version__} (MIT licence). Needs Python 3.6 or PyPy 3."
    ]
    owners = dict.fromkeys(dir(builtins), "Python itself")
    for module, tree in _modules(root, source_of, set()):
        for name, owner in _top_names(module, tree):
            if owners.setdefault(name, owner) != owner:
                raise BundleError(f"{name} is defined by both {owners[name]} and {owner}")
        parts.append(f"# {module}\n{ast.unparse(tree)}")
    script = "\n\n".join([*parts, "raise SystemExit(main())\n"])
    script = script.encode("ascii", "backslashreplace").decode()
    try:
        ast.parse(script, feature_version=OLDEST_PYTHON)
    except SyntaxError as error:
        raise BundleError(f"too new for old judges: {error.msg}: {error.text}") from None
    if len(script) > MAX_CHARACTERS:
        raise BundleError(f"{len(script):,} characters are more than judges take")
    return script


def _modules(
    module: str, source_of: Callable[[str], str], seen: set[str]
) -> Iterator[tuple[str, ast.Module]]:
    """Each module once, after those that it imports."""
    if module not in seen:
        seen.add(module)
        backport = _Backport()
        tree = backport.visit(ast.parse(source_of(module)))
        for needed in backport.needs:
            yield from _modules(needed, source_of, seen)
        yield module, ast.fix_missing_locations(tree)


def _top_names(module: str, node: ast.AST) -> Iterator[tuple[str, str]]:
    """Each global name, and where it comes from."""
    for child in ast.iter_child_nodes(node):
        match child:
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Name(name, ast.Store()):
                yield name, module
            case ast.Import(names):
                yield from ((alias.asname or alias.name, alias.name) for alias in names)
            case ast.ImportFrom(origin, names):
                yield from ((a.asname or a.name, f"{origin}.{a.name}") for a in names)
            case ast.comprehension() | ast.Lambda():
                pass
            case _:
                yield from _top_names(module, child)


class _Backport(ast.NodeTransformer):
    """Drops what only readers and type checkers need, and notes the package's own imports."""

    def __init__(self) -> None:
        self.needs: list[str] = []

    def generic_visit(self, node: ast.AST) -> ast.AST:
        super().generic_visit(node)
        if getattr(node, "body", None) == []:
            node.body = [ast.Pass()]  # type: ignore[attr-defined]
        return node

    def visit_Import(self, node: ast.Import) -> ast.AST:
        if any(_is_ours(alias.name) for alias in node.names):
            raise BundleError(f"write `from ... import ...`, not `{ast.unparse(node)}`")
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        module = node.module or ""
        if node.level or (_is_ours(module) and any(alias.asname for alias in node.names)):
            raise BundleError(f"import by full name and with no `as`, not `{ast.unparse(node)}`")
        if _is_ours(module):
            self.needs.append(module)
        return None if _is_ours(module) or module == "__future__" else node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        if ast.unparse(node.test) != "TYPE_CHECKING":
            return self.generic_visit(node)
        node.body = []
        self.generic_visit(node)
        return node.orelse

    def visit_Assign(self, node: ast.Assign) -> ast.AST | None:
        return None if ast.unparse(node.targets[0]) == "TYPE_CHECKING" else self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        if not node.value or ast.unparse(node.annotation) == "TypeAlias":
            return None
        return self.generic_visit(ast.Assign([node.target], node.value))

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        node.bases = [
            base.value if isinstance(base, ast.Subscript) else base for base in node.bases
        ]
        return self.generic_visit(node)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        # From 3.12, `ast.unparse` nests quotes in f-strings in a way that older versions refuse.
        values: list[ast.expr] = []
        template = ast.Constant(self._template(node, values))
        return ast.Call(ast.Attribute(template, "format", ast.Load()), values, [])

    def _template(self, node: ast.AST, values: list[ast.expr]) -> str:
        """An f-string's text for `str.format`; its expressions are added to `values`."""
        match node:
            case ast.JoinedStr(parts):
                return "".join(self._template(part, values) for part in parts)
            case ast.FormattedValue(value, conversion, spec):
                values.append(self.visit(value))
                field = f"!{chr(conversion)}" if conversion > 0 else ""
                return "{" + field + (":" + self._template(spec, values) if spec else "") + "}"
        return str(ast.literal_eval(node)).replace("{", "{{").replace("}", "}}")


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == "diligent"
