"""The base of the classes that own a C handle: it frees them, keeps threads apart, and lets them be pickled."""

from __future__ import annotations

import ctypes
import os
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, NamedTuple, TypeVar

import numpy as np

from ._library import LIBRARY, call
from ._signatures import SIGNATURES
from .errors import ArgumentError, ResourceError

Own = TypeVar("Own", bound="Handle")
Step = tuple[str, tuple[Any, ...]]


class Turns:
    """Many threads may read a handle, or one may change it."""

    def __init__(self) -> None:
        self.changed = threading.Condition()
        #: By address: the number of readers, or -1.
        self.users: dict[int, int] = {}
        #: The addresses that a thread was changing when this process was forked. They must never be touched.
        self.abandoned: set[int] = set()

    def after_fork(self) -> None:
        """A child has none of the threads that held the turns."""
        self.abandoned.update(at for at, readers in self.users.items() if readers < 0)
        self.changed, self.users = threading.Condition(), {}

    @contextmanager
    def take(self, wanted: dict[int, bool]) -> Iterator[None]:
        """`wanted` says of each address whether it is to be changed."""
        with self.changed:
            while any(at in self.users and (changes or self.users[at] < 0) for at, changes in wanted.items()):
                self.changed.wait()
            self.users.update({at: -1 if changes else self.users.get(at, 0) + 1 for at, changes in wanted.items()})
        try:
            yield
        finally:
            with self.changed:
                for at in wanted:
                    if (readers := self.users.pop(at, 0)) > 1:
                        self.users[at] = readers - 1
                self.changed.notify_all()


TURNS = Turns()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=TURNS.after_fork)


def free(kind: str, address: int) -> None:
    if address not in TURNS.abandoned:
        getattr(LIBRARY, f"{kind}_free")(address)


class Recipe(NamedTuple):
    """The calls that made a handle what it is."""

    kind: type[Handle]
    steps: tuple[Step, ...]


def cook(kind: type[Handle], steps: tuple[Step, ...]) -> Handle:
    def thaw(arguments: tuple[Any, ...]) -> list[Any]:
        # Dask unpickles an array in place, wherever it lies in a message.
        aligned = (np.require(each, None, ["A"]) if isinstance(each, np.ndarray) else each for each in arguments)
        return [cook(*each) if isinstance(each, Recipe) else each for each in aligned]

    handle = kind._made_by(steps[0][0], *thaw(steps[0][1]))
    for name, arguments in steps[1:]:
        handle._change(name, *thaw(arguments))
    return handle


def freeze(value: Any) -> Any:
    if isinstance(value, Handle) and not isinstance(value, Table):
        return Recipe(type(value), tuple(value._steps.values()))
    return value.copy() if isinstance(value, np.ndarray) else value


@contextmanager
def holding(name: str, *arguments: Any) -> Iterator[list[Any]]:
    """Takes the turns that a C function needs of the handles among its first arguments, and gives their addresses."""
    wanted, plain = {}, list(arguments)
    for index, (kind, value) in enumerate(zip(SIGNATURES[name][1], arguments)):
        expected = kind.removeprefix("const ")
        if expected.startswith("sivf_"):
            if not isinstance(value, Handle) or expected != value._TYPE:
                raise ArgumentError(f"expected a sivf.{expected[5:].title()}, not a {type(value).__name__}")
            if value._address in TURNS.abandoned:
                value._remake()
            plain[index], wanted[value._address] = value._address, kind == expected
    with TURNS.take(wanted):
        yield plain


def use(name: str, *arguments: Any) -> None:
    with holding(name, *arguments) as plain:
        call(name, *plain)


class Handle:
    _TYPE: ClassVar[str]
    _address: int
    _steps: dict[object, Step]

    def _make(self, name: str, *arguments: Any) -> None:
        slot = ctypes.c_void_p()
        use(name, *arguments, ctypes.byref(slot))
        self._own(slot, {"made": (name, tuple(map(freeze, arguments)))})

    def _own(self, slot: ctypes.c_void_p, steps: dict[object, Step]) -> None:
        self._address, self._steps = slot.value or 0, steps
        # At exit, a daemon thread may still be using it.
        weakref.finalize(self, free, self._TYPE, self._address).atexit = False

    @classmethod
    def _made_by(cls: type[Own], name: str, *arguments: Any) -> Own:
        handle = cls.__new__(cls)
        handle._make(name, *arguments)
        return handle

    def _remake(self) -> None:
        """Takes over a new C handle that has been through the same steps."""
        if not self._steps:
            raise ArgumentError(f"another thread was using this sivf.{type(self).__name__} when the process forked")
        self._twin = cook(type(self), tuple(self._steps.values()))
        self._address = self._twin._address

    def _change(self, name: str, *arguments: Any, replaces: object = None) -> None:
        """`replaces` names what is set, so that only its last setting is remembered."""
        with holding(name, self, *arguments) as plain:
            call(name, *plain)
            self._remember(replaces or object(), (name, tuple(map(freeze, arguments))))

    def _remember(self, key: object, step: Step) -> None:
        self._steps.pop(key, None)
        self._steps[key] = step

    def _count(self, name: str, *arguments: Any) -> int:
        """Only a path's count changes, and it only grows."""
        return int(getattr(LIBRARY, name)(self._address, *arguments))

    def __reduce__(self) -> tuple[Any, ...]:
        """For copies and for workers. The steps hold all their data, so no file is read again."""
        return cook, (type(self), tuple(self._steps.values()))


class Table(Handle):
    """A handle that never changes, and whose copies carry its packed values."""

    def _make(self, name: str, *arguments: Any) -> None:
        super()._make(name, *arguments)
        self._steps.clear()

    def __reduce__(self) -> tuple[Any, ...]:
        values = np.empty(max(0, self._count(f"{self._TYPE}_pack", 0, None)))
        if self._count(f"{self._TYPE}_pack", len(values), values.ctypes.data) != len(values):
            raise ResourceError(LIBRARY.sivf_last_error().decode(errors="replace"))
        return cook, (type(self), ((f"{self._TYPE}_unpack", (len(values), values)),))
