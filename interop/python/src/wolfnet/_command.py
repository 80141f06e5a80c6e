"""Finding and running the command."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from . import _arff
from ._errors import WolfnetError, WolfnetInputError, warn

INSTALL_ADVICE = (
    "Install it with Go 1.26 or later, by running `go install ./cmd/train` in a clone of Wolfnet. "
    "Then add Go's bin folder (usually ~/go/bin) to the PATH, or set WOLFNET_TRAIN to the program's path."
)
MODEL_FILE = "model.json"
REFUSAL_STATUSES = (1, 2)


def find_command() -> str:
    """Return the absolute path of the command."""
    chosen = os.environ.get("WOLFNET_TRAIN")
    path = shutil.which(chosen or "train")
    if path is not None:
        return os.path.abspath(path)
    if chosen:
        raise WolfnetError(f"WOLFNET_TRAIN is {chosen!r}, which is not an executable file. It must be Wolfnet's train. {INSTALL_ADVICE}")
    raise WolfnetError(f"Wolfnet's command, train, is not on the PATH. {INSTALL_ADVICE}")


def train(table: _arff.Table, flags: Sequence[str]) -> tuple[bytes, bytes]:
    """Train on a table, and return the model file and the JSON report."""
    with tempfile.TemporaryDirectory(prefix="wolfnet-") as folder:
        report = _run(["-data=-", f"-out={MODEL_FILE}", "-json", *flags], table, folder)
        model = Path(folder, MODEL_FILE)
        if not model.exists():  # train is a common name for a script
            raise WolfnetError(f"{find_command()} wrote no model, so it is not Wolfnet's train. {INSTALL_ADVICE}")
        return model.read_bytes(), report


def predict(model: bytes, table: _arff.Table, flags: Sequence[str]) -> bytes:
    """Return the CSV file of a model's predictions."""
    with tempfile.TemporaryDirectory(prefix="wolfnet-") as folder:
        Path(folder, MODEL_FILE).write_bytes(model)
        return _run(["predict", "-data=-", f"-model={MODEL_FILE}", *flags], table, folder)


def _run(arguments: Sequence[str], table: _arff.Table, folder: str) -> bytes:
    """Run the command on a table, pass on its warnings and errors, and return its standard output."""
    command = find_command()
    # This file has no name, so the data do not stay on the disk even if Python is killed.
    with tempfile.TemporaryFile() as data:
        _arff.write(table, data)
        data.seek(0)
        status, output, diagnostics = _execute([command, *arguments], data, folder)

    errors = []
    for line in diagnostics.splitlines():
        kind, _, message = line.partition(": ")
        if kind == "warning":
            warn(_reword(message))
        elif kind == "train":
            errors.append(_reword(message))
    if status in REFUSAL_STATUSES and errors:
        raise WolfnetInputError("\n".join(errors))
    if status != 0:
        raise WolfnetError(f"{command} ended with status {status}\n{diagnostics}".strip())
    return output


def _execute(arguments: Sequence[str], data: IO[bytes], folder: str) -> tuple[int, bytes, str]:
    """Return the exit status, the standard output and the standard error of a program."""
    try:
        child = subprocess.Popen(arguments, stdin=data, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=folder)
    except OSError as error:
        raise WolfnetError(f"{arguments[0]} cannot be run: {error.strerror}. {INSTALL_ADVICE}") from error
    with child:
        try:
            output, diagnostics = child.communicate()
        except BaseException:  # such as KeyboardInterrupt
            child.kill()
            child.wait()
            raise
    return child.returncode, output, diagnostics.decode(errors="replace")


def _reword(message: str) -> str:
    """Take out the files and the marks that the caller never sees."""
    message = message.removeprefix("stdin: ")
    message = message.removeprefix(f"{MODEL_FILE}: ")
    return message.replace(_arff.UNSEEN_MARK_IN_MESSAGES, "")
