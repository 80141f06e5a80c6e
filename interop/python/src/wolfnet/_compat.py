"""What differs between the versions of scikit-learn before 1.6 and the later ones."""

from typing import Any

from sklearn.utils import validation

_IS_RECENT = hasattr(validation, "validate_data")

# Arguments of check_array.
ALLOW_MISSING = {"ensure_all_finite" if _IS_RECENT else "force_all_finite": False}


def check_features(estimator: Any, X: Any, *, reset: bool) -> None:
    """Set n_features_in_ and feature_names_in_, or check X against them."""
    if _IS_RECENT:
        validation.validate_data(estimator, X, reset=reset, skip_check_array=True)
    else:
        estimator._check_feature_names(X, reset=reset)
        estimator._check_n_features(X, reset=reset)
