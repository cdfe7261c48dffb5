"""A numba pipeline for functions that only compiled code calls.

numba optimises each function together with all that it calls, and makes machine code of the lot.
In a deep tree of calls the leaves are so compiled a dozen times. Here a function stops at LLVM's
intermediate code, and only the entry point that it is linked into goes further.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _NeverRun:
    def set_env(self, name: str, environment: Any) -> None:
        """Only a call from Python needs an environment."""


class _LinkedLibrary(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _NeverRun()

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class LinkOnly(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        super().__init__(typing, target, _LinkedLibrary(target.codegen(), "linked"), *others)
