"""The known field. Component 0 is linear; the others are plane waves of amplitude 1."""

import numpy as np
from mesh import Floats

WAVE_NUMBER = 4.0  # also a bound on every component's gradient
TIME_STEP = 0.02
OFFSET = 5.0  # keeps values away from 0, which peers write where they find nothing

DIRECTIONS = np.array([[1, 2, 2], [2, -3, 6], [-6, 2, 3], [4, 4, -7], [8, -1, 4], [-2, 6, 9]], float)
DIRECTIONS /= np.linalg.norm(DIRECTIONS, axis=1, keepdims=True)


def evaluate(points: Floats, components: int, step: int = 0) -> Floats:
    values = points @ DIRECTIONS[:components].T
    values += step * TIME_STEP
    waves = values[:, 1:]
    waves *= WAVE_NUMBER
    np.sin(waves, out=waves)
    values += OFFSET
    return values
