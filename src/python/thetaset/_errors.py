class InputError(ValueError):
    """A graph, file or option that cannot be used. The message names the cause."""

    __module__ = "thetaset"


class ResourceError(RuntimeError):
    """Memory, disk space or a stated limit ran out."""

    __module__ = "thetaset"
