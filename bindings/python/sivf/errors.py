"""What a call raises. Each error is also the built-in one that fits it."""


class SivfError(Exception):
    """A call was refused; the message names the cause."""


class ArgumentError(SivfError, ValueError):
    """An argument is outside its domain, or of the wrong size or kind."""


class LimitError(SivfError, ValueError):
    """A size is past a stated limit."""


class ResourceError(SivfError, MemoryError):
    """Memory or threads could not be had."""


class FileError(SivfError, OSError):
    """A file could not be opened or read."""


class FormatError(SivfError, ValueError):
    """A file is damaged, or is not of the kind that was asked for."""


class MissingDataError(SivfError, LookupError):
    """A molecule, a partition sum or a mass is not available."""


class AccuracyError(SivfError, ArithmeticError):
    """The radiance tolerance cannot be reached in double precision."""


class CancelledError(SivfError):
    """Another thread cancelled the call."""


class SivfWarning(UserWarning):
    """Something had to be assumed or left out."""


BY_STATUS: dict[int, type[SivfError]] = dict(
    enumerate([ArgumentError, LimitError, ResourceError, FileError, FormatError, MissingDataError, AccuracyError], 1)
)
BY_STATUS[9] = CancelledError
