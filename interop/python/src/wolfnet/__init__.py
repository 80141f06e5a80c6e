"""scikit-learn estimators that train small networks with Wolfnet's command, train."""

from ._classifier import WolfnetClassifier
from ._errors import WolfnetError, WolfnetInputError, WolfnetWarning
from ._regressor import WolfnetRegressor

__all__ = ["WolfnetClassifier", "WolfnetError", "WolfnetInputError", "WolfnetRegressor", "WolfnetWarning"]
