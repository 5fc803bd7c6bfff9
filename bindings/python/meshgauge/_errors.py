"""The exceptions. A file that the system cannot read raises an `OSError`."""


class Error(Exception):
    """The base of meshgauge's exceptions."""


class BadFileError(Error, ValueError):
    """A file is cut, inconsistent or not a mesh."""


class InvalidMeshError(Error, ValueError):
    """Arrays that do not make a mesh."""


class InvalidRequestError(Error, ValueError):
    """A name, parameter or combination of settings that cannot be honoured."""


class InvalidSummaryError(Error, ValueError):
    """Bytes that are not a summary or a survey, or summaries that cannot be merged."""


class DeviceError(Error, RuntimeError):
    """The GPU is missing or failed."""


class MeshWarning(UserWarning):
    """What a reader of the results should know. The summary lists the same under `warnings`."""
