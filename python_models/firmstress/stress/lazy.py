"""Columns that are worked out only if they are read, since most runs read few of them."""

from collections.abc import Callable, Iterator, Mapping

from firmstress.warehouse.frames import Floats


class Lazy(Mapping[str, Floats]):
    """The `given` arrays, and further ones that their `makers` make when first asked for."""

    def __init__(
        self, given: Mapping[str, Floats], makers: Mapping[str, Callable[[], Floats]]
    ) -> None:
        self._given, self._makers = given, makers
        self._made: dict[str, Floats] = {}

    def __getitem__(self, name: str) -> Floats:
        if name not in self._makers:
            return self._given[name]
        if name not in self._made:
            self._made[name] = self._makers[name]()
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers or name in self._given

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self._given, *self._makers]))

    def __len__(self) -> int:
        return len({*self._given, *self._makers})
