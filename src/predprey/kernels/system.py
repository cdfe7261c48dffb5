"""A model's compiled equations, generated on first use and then read from the cache."""

import hashlib
import os
from typing import NamedTuple

from predprey.kernels.cache import COMPILING, cache_folder
from predprey.kernels.machine_code import LoadedCode, object_code
from predprey.kernels.source import Layout, derive_program
from predprey.models.model import Model

DIGEST_BYTES = 32


class System(NamedTuple):
    address: int  # of the generated function
    single_address: int  # of the same in single precision, or 0 where that is not to be used
    species: int
    parameters: int
    variables: int  # the error-controlled head of the state
    columns: int  # of derivatives, each as long as the variables
    width: int  # of the whole state
    arguments: int  # the parameters, the time and any conditions

    @property
    def stack_entries(self) -> int:
        """At most: the integrator holds a dozen states, and a scorer two sets of sums."""
        return 16 * self.width + 2 * (self.columns + 1) ** 2


_loaded: dict[tuple[str, Layout], LoadedCode] = {}


def _load(model: Model, layout: Layout) -> LoadedCode:
    flags = hashlib.sha256(repr(layout).encode()).hexdigest()[:12]
    path = cache_folder() / f"{model.fingerprint}_{flags}.o"
    stored = path.read_bytes() if path.exists() else b""
    digest, code = stored[:DIGEST_BYTES], stored[DIGEST_BYTES:]
    if digest != hashlib.sha256(code).digest():  # it is missing, or damaged and would crash
        code = object_code(derive_program(model, layout))
        # Jobs that get here at once write the same code, each to a draft of its own.
        draft = path.with_suffix(f".{os.urandom(8).hex()}.part")
        draft.write_bytes(hashlib.sha256(code).digest() + code)
        draft.replace(path)
    return LoadedCode(code)


def build_system(model: Model, layout: Layout, allow_single: bool = False) -> System:
    assert layout.driven or not model.inputs
    key = model.fingerprint, layout
    if key not in _loaded:
        with COMPILING:
            if key not in _loaded:
                _loaded[key] = _load(model, layout)
    addresses = _loaded[key].addresses
    variables, columns = layout.variables(model), layout.columns(model)
    sizes = len(model.species), layout.parameters(model), variables, columns
    lengths = variables * (1 + columns), layout.parameters(model) + 1 + layout.conditions(model)
    return System(addresses[64], addresses[32] * allow_single, *sizes, *lengths)
