"""Putting changed code into a running process. No file is written."""

import ast
import builtins
import gc
import sys
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType


class LiveFunctions:
    """The functions and methods that are loaded, by file."""

    def __init__(self) -> None:
        self._by_file: dict[str, list[FunctionType]] = defaultdict(list)
        for function in gc.get_objects():
            if type(function) is FunctionType:
                self._by_file[function.__code__.co_filename].append(function)

    def patch(self, module: CodeType) -> None:
        """Give each function of a module its code from a new compilation, wherever it has been imported to."""
        for function, code in self._counterparts(module):
            function.__code__ = code

    def can_patch(self, module: CodeType) -> bool:
        """A closure that exists already cannot be given code that uses other variables."""
        return all(old.__code__.co_freevars == new.co_freevars for old, new in self._counterparts(module))

    def _counterparts(self, module: CodeType) -> Iterator[tuple[FunctionType, CodeType]]:
        compiled = {(code.co_qualname, code.co_firstlineno): code for code in _nested(module)}
        for function in self._by_file[module.co_filename]:
            old = function.__code__
            if old.co_name != "<lambda>":  # two on one line cannot be told apart
                yield function, compiled.get((old.co_qualname, old.co_firstlineno), old)


def _nested(code: CodeType) -> list[CodeType]:
    return [code, *(inner for item in code.co_consts if isinstance(item, CodeType) for inner in _nested(item))]


def import_afresh(module: CodeType, folders: list[Path]) -> None:
    """Forget all modules from these folders, and load this code in place of its file's from now on."""
    for name, loaded in list(sys.modules.items()):
        if any(Path(getattr(loaded, "__file__", None) or "").is_relative_to(folder) for folder in folders):
            del sys.modules[name]
    get_code = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda self, name: module if self.path == module.co_filename else get_code(self, name)


@cache
def with_probes(path: Path) -> tuple[CodeType, set[int]]:
    """A file's code, changed to note in the set the first line of each statement that runs."""
    reached: set[int] = set()
    probe = f"probe_{id(reached)}"
    setattr(builtins, probe, reached.add)
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in list(ast.walk(tree)):
        for field, block in ast.iter_fields(node):
            if node is not tree and isinstance(block, list) and block and isinstance(block[0], ast.stmt):
                calls = [ast.parse(f"{probe}({statement.lineno})").body[0] for statement in block]
                setattr(node, field, [statement for pair in zip(calls, block, strict=True) for statement in pair])
    return compile(tree, path, "exec", dont_inherit=True), reached
