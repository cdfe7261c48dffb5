"""A model's compiled equations, generated on first use and then read from the cache."""

import importlib.util
import os
import sys
from typing import Any, NamedTuple

import numba

from predprey.kernels.cache import COMPILING, cache_folder, first_compilation, numba_cache
from predprey.kernels.simd_types import RowType
from predprey.kernels.source import Layout, write_source
from predprey.models.model import Model


class System(NamedTuple):
    address: int  # of the generated function
    single_address: int  # of the same in single precision, or 0 where that is not to be used
    species: int
    parameters: int
    variables: int  # the error-controlled head of the state
    columns: int  # of derivatives, each as long as the variables
    width: int  # of the whole state


_loaded: dict[tuple[str, int], Any] = {}  # also keeps the machine code behind each address alive


def _compile(name: str, model: Model, layout: Layout, bits: int) -> Any:
    path = cache_folder() / f"{name}.py"
    with first_compilation(f"{name}-{bits}"), numba_cache():
        if not path.exists():
            draft = path.with_suffix(f".{os.getpid()}.part")
            draft.write_text(write_source(model, layout))
            draft.replace(path)
        spec = importlib.util.spec_from_file_location(name, path)
        assert spec is not None and spec.loader is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        signature = numba.void(*[RowType(bits)] * 3)
        return numba.cfunc(signature, cache=True, error_model="numpy")(module.rates)


def _address(model: Model, layout: Layout, bits: int) -> int:
    name = f"predprey_{model.fingerprint}_{''.join(str(int(flag)) for flag in layout)}"
    if (name, bits) not in _loaded:
        with COMPILING:
            if (name, bits) not in _loaded:
                _loaded[name, bits] = _compile(name, model, layout, bits)
    return int(_loaded[name, bits].address)


def build_system(model: Model, layout: Layout, allow_single: bool = False) -> System:
    addresses = _address(model, layout, 64), _address(model, layout, 32) if allow_single else 0
    variables, columns = layout.variables(model), layout.columns(model)
    sizes = len(model.species), layout.parameters(model), variables, columns
    return System(*addresses, *sizes, variables * (1 + columns))
