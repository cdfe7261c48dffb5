"""Compiling with numba into a disk cache that is never stale and safe to share.

numba does not notice when a called function in another file changes, so the cache folder is named
after all compiled source. It is named after the CPU too, and first compilation holds a lock.
Each user has their own, since they could not write in another's.
"""

import functools
import hashlib
import os
import shutil
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from filelock import Timeout
from llvmlite import binding
from numba.core.codegen import get_host_cpu_features
from numba.core.registry import cpu_target

from predprey.kernels.imports import PACKAGE, dependencies, digest_of
from predprey.kernels.inlining import LinkOnly
from predprey.kernels.locks import locked
from predprey.kernels.stack import call_with_room

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"cache": True, "error_model": "numpy", "nogil": True}
QUIET_SECONDS = 60  # so that the jobs of one study announce their compiling once between them
PATIENCE_SECONDS = 120  # with another process that compiles; then this one does so for itself
FIRST_COMPILATION = (
    "Compiling predprey for this computer. This happens once, and takes under a minute."
)
COMPILING = threading.RLock()  # held by the one thread that compiles or loads


def _cache_root() -> Path:
    chosen = os.environ.get("PREDPREY_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen or platformdirs.user_cache_dir("predprey")).expanduser().absolute()
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError as error:
        warnings.warn(
            f"Cannot keep compiled code in {root} ({error.strerror}), so it is compiled anew. "
            "Set PREDPREY_CACHE_DIR to a folder that you can write to.",
            stacklevel=1,
        )
        return Path(tempfile.mkdtemp(prefix="predprey-"))
    return root


@functools.cache
def host_cpu() -> tuple[str, str]:
    """The name and the features of the CPU that numba compiles for."""
    features = numba.config.CPU_FEATURES
    name = numba.config.CPU_NAME or binding.get_host_cpu_name()
    return name, get_host_cpu_features() if features is None else features


def compiled_sources() -> set[Path]:
    """Every module that compiles or keeps code through this one, and all that those import."""
    users = (file for file in PACKAGE.rglob("*.py") if __name__.encode() in file.read_bytes())
    return dependencies(users)


@functools.cache
def cache_folder() -> Path:
    cpu, features = host_cpu()
    setting = (cpu, features, numba.__version__, sys.version, str(PACKAGE), os.getuid())
    digest = hashlib.sha256(repr((setting, digest_of(compiled_sources()))).encode())
    folder = _cache_root() / f"{cpu}-{digest.hexdigest()[:16]}"
    folder.mkdir(exist_ok=True)
    return folder


@contextmanager
def _numba_cache(folder: Path) -> Iterator[None]:
    """Points numba at our folder for a while, leaving the user's own numba code alone."""
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        numba.config.CACHE_DIR = theirs


def _announce_compilation() -> None:
    marker = cache_folder() / "announced"
    if marker.exists() and time.time() - marker.stat().st_mtime < QUIET_SECONDS:
        return
    marker.touch()
    print(FIRST_COMPILATION, file=sys.stderr, flush=True)


def has_compiled() -> bool:
    """Whether this version of predprey has compiled anything on this kind of computer."""
    return any(cache_folder().glob("*.done"))


def _contents(folder: Path) -> bytes:
    """A digest of the code that numba has stored in it."""
    digest = hashlib.sha256()
    for path in sorted(folder.glob("*/*.nb[ci]")):
        with suppress(FileNotFoundError):  # another process is about to compile it again
            digest.update(path.read_bytes())
    return digest.digest()


@contextmanager
def _first_compilation(name: str) -> Iterator[Path]:
    """The folder for `name`. One process compiles while the others wait, and then load its result.
    Code that is not as it was written is compiled again, since loading it could crash."""
    folder, done = cache_folder() / name, cache_folder() / f"{name}.done"

    def is_whole() -> bool:
        return done.exists() and done.read_bytes() == _contents(folder)

    with ExitStack() as held:
        if not is_whole():
            try:
                held.enter_context(locked(cache_folder() / "compile.lock", PATIENCE_SECONDS))
            except Timeout:  # its holder hangs, or is on a node that was lost
                yield Path(held.enter_context(tempfile.TemporaryDirectory(prefix="predprey-")))
                return
            if not is_whole():
                shutil.rmtree(folder, ignore_errors=True)
                _announce_compilation()
        yield folder
        if not is_whole():
            done.write_bytes(_contents(folder))


def warm_up() -> None:
    """Loads the parts of numba that the first entry point would else wait for."""
    cpu_target.target_context.refresh()


def _name_closure(function: Any) -> None:
    """numba tells closures of one name apart by a counter, which differs between processes. Code
    from the cache could then be linked to another closure, and score by the wrong loss."""
    held = (cell.cell_contents for cell in function.__closure__)
    names = [(x.__module__, x.__qualname__) if callable(x) else x for x in held]
    function.__qualname__ += "_" + hashlib.sha256(repr(names).encode()).hexdigest()[:12]


def _linked(function: Function, **further: bool) -> Function:
    if getattr(function, "__closure__", None):
        _name_closure(function)
    options = _OPTIONS | {"cache": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    dispatcher = numba.njit(pipeline_class=LinkOnly, **options, **further)(function)
    # numba would otherwise compile the function anew for each constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda kinds, named: template(
        tuple(map(numba.types.unliteral, kinds)), named
    )
    return cast(Function, dispatcher)


def compiled(function: Function) -> Function:
    """For functions that only compiled code calls. They are cached as part of their caller. They
    cannot make an array, since they count no references: that would take a tenth of a search."""
    return _linked(function, _nrt=False)


def allocating(function: Function) -> Function:
    """As `compiled`, for a function that makes arrays."""
    return _linked(function, _nrt=True)


def inlined(function: Function) -> Function:
    """As `compiled`, for a function that is called for every row. A call would copy the whole
    problem, which takes as long as the work."""
    return _linked(function, _nrt=False, forceinline=True)


def entry_point(function: Function) -> Function:
    """For compiled functions that Python calls, always with the same argument types. The first
    argument's `stack_entries`, if it has them, say how much stack the call needs."""
    name = f"{function.__module__}.{function.__name__}"
    dispatcher: Any = None

    def load(arguments: tuple[Any, ...]) -> Any:
        with _first_compilation(name) as folder, _numba_cache(folder):
            fresh = numba.njit(no_cfunc_wrapper=True, **_OPTIONS)(function)
            fresh.compile(tuple(map(numba.typeof, arguments)))
        fresh.disable_compile()
        return fresh

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal dispatcher
        if dispatcher is None:
            with COMPILING:
                dispatcher = dispatcher or load(arguments)
        return call_with_room(getattr(arguments[0], "stack_entries", 0), dispatcher, arguments)

    return cast(Function, call)
