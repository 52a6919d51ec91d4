"""What a lecture needs of a browser, by its code and its run: modules, and things that no browser can do."""

from __future__ import annotations

import ast

from lectrace.building.editing.obstacle import Obstacle
from lectrace.tracing.program.imports import imports_in
from lectrace.tracing.program.syntax import parsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# A name stands for all within it.
_IMPOSSIBLE = {
    "starts a subprocess": (
        "subprocess.run subprocess.Popen subprocess.call subprocess.check_call subprocess.check_output "
        "subprocess.getoutput subprocess.getstatusoutput multiprocessing os.system os.popen os.fork "
        "os.posix_spawn os.execv os.execvp pty concurrent.futures.ProcessPoolExecutor "
        "asyncio.create_subprocess_exec asyncio.create_subprocess_shell "
        "lectrace.system_text lectrace.renderings.system_text edtrace.system_text "
        "edtrace.execute_util.system_text"
    ),
    "starts threads": (
        "threading.Thread threading.Timer _thread.start_new_thread concurrent.futures.ThreadPoolExecutor "
        "asyncio.to_thread"
    ),
    "uses the network": (
        "socket.socket socket.socketpair socket.create_connection socket.create_server socket.gethostbyname "
        "socketserver http.server http.client.HTTPConnection http.client.HTTPSConnection "
        "urllib.request.urlopen urllib.request.urlretrieve asyncio.open_connection asyncio.start_server "
        "requests.get requests.post requests.Session httpx.get httpx.post httpx.Client"
    ),
    "needs a screen or a terminal": "tkinter turtle curses",
    "needs an operating system": "resource dbm shelve signal.alarm signal.setitimer ctypes.CDLL",
}
_DOWNLOADS = "lectrace.files.cached edtrace.file_util.cached"
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


class Import:
    def __init__(self, module: str, file: str, line: int, is_optional: bool) -> None:
        self.module = module
        """Its top-level name."""
        self.file = file
        self.line = line
        self.is_optional = is_optional
        """It is in a `try`."""


def imports_of(sources: dict[str, str], *, has_downloads: bool) -> list[Import]:
    """`sources` are the lecture and then its helpers. Raises `Obstacle` at what a browser cannot do."""
    reasons = {name: reason for reason, names in _IMPOSSIBLE.items() for name in names.split()}
    if not has_downloads:
        reasons |= dict.fromkeys(_DOWNLOADS.split(), "downloads its data")
    trees = {file: tree for file, text in sources.items() if (tree := parsed(text))}
    found = []
    for file, statements in _reachable(trees, next(iter(sources))).items():
        nodes = [node for statement in statements for node in ast.walk(statement)]
        aliases = _aliases(nodes)
        for node in nodes:
            for name in _meanings(node, aliases):
                parts = name.split(".")
                for start in (".".join(parts[: count + 1]) for count in range(len(parts))):
                    if start in reasons:
                        raise Obstacle(f"it {reasons[start]} ({name})", file, getattr(node, "lineno", 0))
        optional = {id(inner) for node in nodes for block in _optional(node) for inner in ast.walk(block)}
        for node in nodes:
            if isinstance(node, ast.stmt):
                modules = sorted({one.package for one in imports_in(node)} - {""})
                found += [Import(module, file, node.lineno, id(node) in optional) for module in modules]
    return found


def libraries_needed(loads: list[list[str]], is_in_pyodide: Callable[[str], object]) -> list[str]:
    """`loads` are an outcome's `libraries`. A browser has no torch, so it needs nothing that torch loads."""
    libraries = {library for library, _ in loads}
    needed: list[str] = []
    for library, importer in loads:
        if (
            library not in needed
            and (importer in needed or importer not in libraries)
            and is_in_pyodide(library)
        ):
            needed.append(library)
    return needed


def _reachable(trees: dict[str, ast.Module], lecture: str) -> dict[str, list[ast.stmt]]:
    """A course's shared helper may hold much that this lecture never names."""
    reached: dict[str, list[ast.stmt]] = {file: [] for file in trees}
    waiting = [(file, statement) for file, tree in trees.items() for statement in tree.body]
    mentioned: set[str] = set()
    while True:
        rest: list[tuple[str, ast.stmt]] = []
        for file, statement in waiting:
            if file != lecture and isinstance(statement, _DEFINITIONS) and statement.name not in mentioned:
                rest.append((file, statement))
            elif not (file != lecture and _is_main_guard(statement)):
                reached[file].append(statement)
                for node in ast.walk(statement):
                    mentioned.update(getattr(node, field, "") for field in ("id", "attr"))
                    if isinstance(node, ast.alias):
                        mentioned.add(node.name)
        if len(rest) == len(waiting):
            return reached
        waiting = rest


def _is_main_guard(node: ast.stmt) -> bool:
    return isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'"


def _optional(node: ast.AST) -> list[ast.stmt]:
    return node.body if isinstance(node, ast.Try) and node.handlers else []


def _aliases(nodes: list[ast.AST]) -> dict[str, list[str]]:
    aliases: dict[str, list[str]] = {}
    for node in nodes:
        for one in imports_in(node):
            aliases.setdefault(one.bound, []).append(one.meaning)
    return aliases


def _meanings(node: ast.AST, aliases: dict[str, list[str]]) -> list[str]:
    """The imported things that a call, or a class's base, may be."""
    used = [node.func] if isinstance(node, ast.Call) else node.bases if isinstance(node, ast.ClassDef) else []
    meanings = []
    for target in used:
        rest = ""
        while isinstance(target, ast.Attribute):
            rest, target = f".{target.attr}{rest}", target.value
        if isinstance(target, ast.Name):
            starred = [meaning.removesuffix("*") + target.id for meaning in aliases.get("*", ())]
            meanings += [meaning + rest for meaning in aliases.get(target.id, starred)]
        if rest.endswith(".run_in_executor"):
            meanings.append("asyncio.to_thread")
    return meanings
