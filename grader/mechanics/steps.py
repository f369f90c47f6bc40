"""Named steps that are worked out when first asked for, and that can be replaced to see where a mistake leads."""

from collections.abc import Callable, Collection, Mapping, Set
from functools import cache
from itertools import count
from typing import Any, Generic, Self, TypeVar

T = TypeVar("T")
_ORDER = count()


class step(Generic[T]):
    """Marks a method as a step. A step may use only the steps that stand above it in its class."""

    def __init__(self, work: Callable[[Any], T], unused: frozenset[str] = frozenset()) -> None:
        self.unused = unused
        self.work, self.name, self.order, self.__doc__ = work, work.__name__, next(_ORDER), work.__doc__

    def __get__(self, owner: "Steps", _: type | None = None) -> T:
        if owner is None:
            return self
        if self.name in owner._shared:
            value = getattr(owner._parent, self.name)
        elif changes := owner.replaced.get(self.name):
            value = self.work(owner) if callable(changes[0]) else changes[0]
            for change in filter(callable, changes):
                value = change(owner, value)
        else:
            value = self.work(owner)
        vars(owner)[self.name] = value
        return value


def step_unaffected_by(names: Collection[str]) -> Callable[[Callable[[Any], T]], step[T]]:
    """Marks a costly step that uses none of the named earlier steps, so that it is kept when only those change."""
    return lambda work: step(work, frozenset(names))


class Steps:
    replaced: Mapping[str, tuple[Any, ...]] = {}
    _parent: "Steps | None" = None
    _shared: Set[str] = frozenset()  # the steps that come out as the parent's do

    def replacing(self, **steps: Any) -> Self:
        """A twin in which these steps come out otherwise, and the later ones follow from them.

        Each is given its new value, or a function that makes that from the twin and the value that it had.
        """
        twin = self._blank()
        changes = {
            name: (*self.replaced.get(name, ()), new) if callable(new) else (new,) for name, new in steps.items()
        }
        twin.replaced = {**self.replaced, **changes}
        twin._follow(self, steps.keys())
        return twin

    def _follow(self, parent: "Steps", changed: Set[str]) -> None:
        self._parent, self._shared = parent, self._unaffected_by(frozenset(changed))
        known = vars(parent)
        vars(self).update({name: known[name] for name in self._shared if name in known})

    @classmethod
    @cache
    def _unaffected_by(cls, changed: frozenset[str]) -> frozenset[str]:
        first = min((getattr(cls, name).order for name in changed), default=0)
        steps = (each for name in dir(cls) if isinstance(each := getattr(cls, name), step))
        return frozenset(each.name for each in steps if each.order < first or changed <= each.unused)

    def _blank(self) -> Self:
        """A twin with nothing worked out."""
        raise NotImplementedError
