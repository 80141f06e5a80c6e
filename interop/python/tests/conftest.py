import os

os.environ["SCIPY_ARRAY_API"] = "1"  # or scikit-learn skips a check; SciPy reads it when it is imported

import numpy as np
import pytest


@pytest.fixture
def rng():
    return np.random.default_rng(0)
