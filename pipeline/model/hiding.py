"""What the `hide` statements of a spec have hidden, and when."""

from collections.abc import Hashable

from pipeline.model.requests import InkKind

# The time of what nobody asked for: before every request.
UNASKED = -1


class Hiding:
    """The hidden figures, measurands and kinds of ink. The time is the number of the request being read.

    A `hide` takes away what is implied anywhere in the spec, and what was asked for before it.
    Until one `is_used`, nothing needs to be looked up.
    """

    def __init__(self) -> None:
        self.now = 0
        self.is_used = False
        self._hidden_at: dict[Hashable, int] = {}
        self._restored_at: dict[Hashable, int] = {}

    def hide(self, *keys: Hashable) -> None:
        self.is_used = True
        self._hidden_at.update(dict.fromkeys(keys, self.now))

    def restore(self, *keys: Hashable) -> None:
        """Bring these back, also from a `hide` of their whole kind."""
        self._restored_at.update(dict.fromkeys(keys, self.now))

    def hides(self, key: Hashable, asked_at: int = UNASKED) -> bool:
        return self._hidden_at.get(key, UNASKED) > max(asked_at, self._restored_at.get(key, UNASKED))

    def hides_all(self, kind: InkKind, key: Hashable, asked_at: int = UNASKED) -> bool:
        """Whether the thing with this key goes with all of its kind."""
        return self._hidden_at.get(("all", kind), UNASKED) > max(asked_at, self._restored_at.get(key, UNASKED))
