"""What the typed keywords of _unfold.py and _coverage.py are made of."""

from __future__ import annotations

import functools
from typing import Any, Callable, Mapping, Sequence, TypeVar, Union, cast

from numpy.typing import NDArray

# A path, an array, a data frame or a histogram of any library, which no type describes.
Source = Any
Keys = Mapping[str, Any]
Numbers = Union[Sequence[Union[float, str]], NDArray[Any]]

Declared = TypeVar("Declared", bound=Callable[..., Any])


def run_by(function: Callable[..., Any]) -> Callable[[Declared], Declared]:
    """Editors see the declared keywords. The call goes to `function`, and the command checks its keys."""

    def decorate(declared: Declared) -> Declared:
        @functools.wraps(declared)
        def call(*given: Any, **keys: Any) -> Any:
            return function(*given, **keys)

        return cast(Declared, call)

    return decorate
