"""One module of the package, as far as a digest needs it: its syntax, and what each name uses."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ppipe.pipeline.statements import defined_names, statements_behind

Name = tuple[str, str]  # a module, and a name in it
IMPORTED, WHOLE = "", "*"  # in place of a name: what importing it does, and all that it defines

# A module that uses one of these may read the data files in and below its folder.
_DATA_READERS = {"__file__", "importlib.resources", "jinja2"}
_ANNOTATIONS = ("annotation", "returns")


class Module:
    def __init__(self, name: str, path: Path) -> None:
        self._name = name
        self._package = name if path.name == "__init__.py" else name.rpartition(".")[0]
        tree = ast.parse(path.read_bytes(), str(path))
        # A stage's declaration says when it runs, and has no part in what it computes.
        declaration = set(statements_behind(tree, {"STAGE"})) - set(
            statements_behind(tree, {"run"})
        )
        self._body = [statement for statement in tree.body if statement not in declaration]
        self.uses: dict[str, set[Name]] = defaultdict(set)
        for statement in self._body:
            self._link(statement)
        used = {name for names in self.uses.values() for name in names}
        # A private name that nothing uses is there for its effect, such as to register itself.
        self.uses[IMPORTED] |= {
            (name, own) for own in self.uses if own.startswith("_") and (name, own) not in used
        }
        self.uses[WHOLE] = {(name, own) for own in self.uses}
        reads_data = any(_DATA_READERS & set(pair) for pair in used)
        self.data_files = _data_files(path.parent) if reads_data else []

    @property
    def syntax(self) -> str:
        return _syntax(self._body)

    def _link(self, statement: ast.stmt) -> None:
        match statement:
            case ast.If(test=ast.Name(id="TYPE_CHECKING")):
                for each in statement.orelse:
                    self._link(each)
            case ast.ImportFrom():
                for alias in statement.names:
                    self.uses[alias.asname or alias.name] |= self._imported(statement, alias)
            case ast.FunctionDef() | ast.ClassDef() | ast.Assign() | ast.AnnAssign():
                for name in defined_names(statement) or {IMPORTED}:
                    self.uses[name].update(self._used(statement))
            case _:
                self.uses[IMPORTED].update(self._used(statement))

    def _used(self, node: ast.AST) -> Iterator[Name]:
        """Annotations do not count: an object's code is reached from where it is made."""
        match node:
            case ast.Name(id=name, ctx=ast.Load()):
                yield self._name, name
            case ast.Import(names=aliases):
                yield from ((alias.name, WHOLE) for alias in aliases)
            case ast.ImportFrom(names=aliases):
                yield from (name for alias in aliases for name in self._imported(node, alias))
        for field, value in ast.iter_fields(node):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and field not in _ANNOTATIONS:
                    yield from self._used(child)

    def _imported(self, statement: ast.ImportFrom, alias: ast.alias) -> set[Name]:
        anchor = [self._package.rsplit(".", statement.level - 1)[0]] if statement.level else []
        module = ".".join(anchor + ([statement.module] if statement.module else []))
        return {(module, alias.name), (f"{module}.{alias.name}", WHOLE)}


def _syntax(node: object) -> str:
    """The tree without docstrings. Unlike `ast.dump`, it is the same on every Python we run on."""
    if isinstance(node, list):
        return ",".join(text for item in node if (text := _syntax(item)))
    if not isinstance(node, ast.AST):
        return repr(node)
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return ""
    if isinstance(node, ast.JoinedStr):
        parts = [part for part in node.values if getattr(part, "value", None) != ""]
        return f"JoinedStr({_syntax(parts)})"
    fields = (
        f"{name}={text}"
        for name, value in ast.iter_fields(node)
        if value is not None and (text := _syntax(value))
    )
    return f"{type(node).__name__}({' '.join(fields)})"


def _data_files(folder: Path) -> list[Path]:
    return list(
        path
        for path in sorted(folder.rglob("[!.]*[!~]"))
        if path.is_file() and path.suffix != ".py" and "__pycache__" not in path.parts
    )
