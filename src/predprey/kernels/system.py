"""A model's compiled equations, generated on first use and then read from the cache."""

import hashlib
import os
from functools import lru_cache
from typing import NamedTuple

from predprey.kernels.cache import COMPILING, cache_folder
from predprey.kernels.formulas import Formulas
from predprey.kernels.layout import Layout
from predprey.kernels.machine_code import LoadedCode, object_code
from predprey.kernels.source import Function, derive_program
from predprey.models.model import Model
from predprey.models.model_content import MAX_SPECIES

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
    means: int  # the species, and then the stages of the delays
    # Of the further functions of `Formulas`, or 0 for one that is not needed.
    view_address: int = 0
    settle_address: int = 0
    addition_address: int = 0

    @property
    def stack_entries(self) -> int:
        """At most: the integrator holds a dozen states, and a scorer two sets of sums."""
        views = 3 * MAX_SPECIES * (2 + self.means) * (1 + self.columns) * bool(self.view_address)
        return 16 * self.width + 2 * (self.columns + 1) ** 2 + views


_loaded: dict[tuple[str, Layout, Function], LoadedCode] = {}


def _load(model: Model, layout: Layout, function: Function) -> LoadedCode:
    flags = hashlib.sha256(repr((layout, function.__name__)).encode()).hexdigest()[:12]
    path = cache_folder() / f"{model.fingerprint}_{flags}.o"
    stored = path.read_bytes() if path.exists() else b""
    digest, code = stored[:DIGEST_BYTES], stored[DIGEST_BYTES:]
    if digest != hashlib.sha256(code).digest():  # it is missing, or damaged and would crash
        code = object_code(derive_program(model, layout, function))
        # Jobs that get here at once write the same code, each to a draft of its own.
        draft = path.with_suffix(f".{os.urandom(8).hex()}.part")
        draft.write_bytes(hashlib.sha256(code).digest() + code)
        draft.replace(path)
    return LoadedCode(code)


def _addresses(model: Model, layout: Layout, function: Function) -> dict[int, int]:
    key = model.fingerprint, layout, function
    if key not in _loaded:
        with COMPILING:
            if key not in _loaded:
                _loaded[key] = _load(model, layout, function)
    return _loaded[key].addresses


@lru_cache(maxsize=256)
def build_system(model: Model, layout: Layout, allow_single: bool = False) -> System:
    assert layout.driven or not (model.inputs or model.lags)
    addresses = _addresses(model, layout, Formulas.history if layout.history else Formulas.rates)
    variables, columns = layout.variables(model), layout.columns(model)
    sizes = len(model.species), layout.parameters(model), variables, columns
    lengths = variables * (1 + columns), layout.parameters(model) + 1 + layout.conditions(model)
    system = System(
        addresses[64], addresses[32] * allow_single, *sizes, *lengths, layout.means(model)
    )
    if model.lags and not layout.history:
        return system._replace(settle_address=_addresses(model, layout, Formulas.settled)[64])
    return system


def system_for_counts(
    model: Model, layout: Layout, has_additions: bool, allow_single: bool = False
) -> System:
    """With the functions that it takes to follow a series of counts."""
    view = _addresses(model, layout, Formulas.view)[64] if model.observe else 0
    addition = _addresses(model, layout, Formulas.after_addition)[64] if has_additions else 0
    system = build_system(model, layout, allow_single)
    return system._replace(view_address=view, addition_address=addition)
