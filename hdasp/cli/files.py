"""Output files, which appear whole or not at all and never replace an input."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hdasp.syntax.source import InputError

PathLike = str | os.PathLike[str]


def require_writable(path: PathLike, inputs: Iterable[PathLike]) -> None:
    """Called before the work too, so that a mistyped path does not cost the wait."""
    target, inputs = Path(path), [*inputs, "/dev/stdin"]
    try:
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not target.resolve().parent.is_dir():
            raise InputError(f"cannot write {path}: the folder {target.parent} does not exist")
        if target.is_file() and any(os.path.exists(each) and target.samefile(each) for each in inputs):
            raise InputError(f"will not write {path}: it is one of the inputs")
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"cannot write {path}: {getattr(error, 'strerror', error)}") from None


def write_whole(path: PathLike, text: str, inputs: Iterable[PathLike] = ()) -> None:
    require_writable(path, inputs)
    data, target = text.encode("utf-8", "backslashreplace"), Path(path)
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a device or a pipe cannot be replaced
        else:
            _replace(target.resolve(), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(target: Path, data: bytes) -> None:
    temporary = target.with_name(f".hdasp-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()
