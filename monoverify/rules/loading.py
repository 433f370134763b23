"""Users' rules from files, given as file.py:name."""

import sys
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from monoverify.errors import RuleError, brief, unknown_name
from monoverify.files import read_limited
from monoverify.rules.base import Rule, rule
from monoverify.rules.watchdog import run_users_code

SOURCE_LIMIT = 1_000_000


def load_rule(path: str, name: str) -> Rule:
    """Run the file and take the rule, or the plain function, of that name."""
    module = _run(Path(path))
    found = vars(module).get(name)
    if isinstance(found, Rule):
        return found
    if callable(found):
        return replace(rule(found), name=name)
    defined = [n for n, x in vars(module).items() if isinstance(x, Rule) or _is_defined_in(x, module)]
    if not defined:
        raise RuleError(f"{brief(path)} defines no rule")
    raise unknown_name(f"rule in {brief(path)}:", name, defined)


def _is_defined_in(value: object, module: ModuleType) -> bool:
    return callable(value) and getattr(value, "__module__", None) == module.__name__


def _run(path: Path) -> ModuleType:
    """The module is left out of sys.modules, so that its functions travel to workers by value."""
    source = read_limited(path, SOURCE_LIMIT)
    module = ModuleType("monoverify_user_rule")
    module.__file__ = str(path)
    folder, known = path.resolve().parent, set(sys.modules)
    sys.modules[module.__name__] = module
    sys.path.append(str(folder))
    try:
        run_users_code(lambda: exec(compile(source, str(path), "exec"), vars(module)))
    except RuleError as error:
        raise RuleError(f"loading {brief(path)} {error}") from error.__cause__
    finally:
        sys.path.remove(str(folder))
        del sys.modules[module.__name__]
    for neighbour in (sys.modules[name] for name in set(sys.modules) - known):
        if Path(getattr(neighbour, "__file__", None) or "/").parent == folder:
            import cloudpickle

            cloudpickle.register_pickle_by_value(neighbour)
    return module
