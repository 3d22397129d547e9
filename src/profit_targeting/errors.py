"""The one exception that is shown to users."""


class InputError(Exception):
    """A mistake that the user can mend. The message names the cause and the cure."""
