"""Randomness follows identity, so results depend on no batch, order or number of cores."""

import hashlib
import json

import numpy as np

DEFAULT_SEED = 2000


def generator_for(seed: int, *identity: str | int | float) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps(identity).encode()).digest()
    key = tuple(np.frombuffer(digest, dtype="<u4").tolist())
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
