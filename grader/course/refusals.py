"""Why the course turns a request down. Each message is a sentence for whoever asked."""

from grader.errors import GraderError


class Unknown(GraderError):
    """There is no such thing, or none that this person may know of."""


class Forbidden(GraderError):
    """It is not for this person, or no longer."""


class TooLarge(GraderError):
    """It is past a limit of size."""


class TooOften(GraderError):
    """It is past a limit of number or rate."""


class NotSaved(GraderError):
    """The database could not be written, and is as it was before."""

    def __init__(self, cause: object) -> None:
        super().__init__(
            f"Nothing was saved, because the server could not write to its disk ({cause}). "
            "Keep your work, try again in a moment, and tell whoever runs the course."
        )


class Conflict(GraderError):
    """It would overwrite a change that the asker has not seen."""


class Unconfirmed(GraderError):
    """It has consequences that the asker must first agree to."""
