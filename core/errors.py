"""Errors meant for people: each message names the cause and the remedy in plain words."""


class MirqamError(Exception):
    """Base of every error that is shown to the user as it is, with no traceback."""


class SourceError(MirqamError):
    """An input file cannot be read."""


class DocumentError(MirqamError):
    """A .mirqam file cannot be opened or written."""


class FontError(MirqamError):
    """A font file cannot be learnt from."""


class ProfileError(MirqamError):
    """A profile cannot be found, read or changed."""


class TemplateError(MirqamError):
    """A template cannot be found, read or saved."""


class PasswordNeeded(SourceError):
    """A PDF needs a password, and none or a wrong one was given."""


class ExportError(MirqamError):
    """An output file cannot be written."""


class ScannerError(MirqamError):
    """A scanner cannot be found or used."""


class EmptyFeeder(ScannerError):
    """There is no paper. After the first page, this is only how a stack ends."""
