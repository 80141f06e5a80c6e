"""The guide is true."""

import re
from pathlib import Path

from test_sklearn import CANNOT_APPLY

from wolfnet import WolfnetClassifier

README = (Path(__file__).parent.parent / "README.md").read_text()


def test_the_snippets_run(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    for snippet in re.findall(r"```python\n(.*?)```", README, flags=re.DOTALL):
        exec(snippet, {})

    assert (tmp_path / "iris.json").exists()


def test_it_lists_every_parameter_and_every_check_that_cannot_apply():
    names = [*WolfnetClassifier().get_params(), *CANNOT_APPLY]

    assert [name for name in names if f"`{name}`" not in README] == []
