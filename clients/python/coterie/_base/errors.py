"""What Coterie raises. Each error has a stable `code`, that of the HTTP API, and one sentence as its message."""


class CoterieError(Exception):
    """A failure that Coterie can explain."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    @property
    def message(self) -> str:
        return str(self.args[0])

    def __reduce__(self) -> tuple[type["CoterieError"], tuple[str, str]]:
        return type(self), (self.code, self.message)


class InvalidInputError(CoterieError, ValueError):
    """The graph, an option or a seed is wrong, or passes a limit or a quota."""


class NotFoundError(CoterieError, LookupError):
    """The server has no such graph, version or job."""


class AccessError(CoterieError):
    """The key is missing or wrong, or does not allow this."""


class UnavailableError(CoterieError, ConnectionError):
    """The server cannot be started or reached, or has stayed busy."""


_KINDS: dict[type[CoterieError], tuple[str, ...]] = {
    InvalidInputError: ("invalid-request", "invalid-option", "invalid-file", "unknown-vertex", "limit-exceeded", "quota-exceeded"),
    NotFoundError: ("unknown-graph", "unknown-version", "unknown-job", "unknown-route"),
    AccessError: ("unauthorized", "forbidden"),
    UnavailableError: ("unavailable", "busy"),
}


def error_of(code: str, message: str) -> CoterieError:
    kind = next((kind for kind, codes in _KINDS.items() if code in codes), CoterieError)
    return kind(code, message)


def bad_option(message: str) -> CoterieError:
    return error_of("invalid-option", message)


def bad_graph(message: str) -> CoterieError:
    return error_of("invalid-file", message)
