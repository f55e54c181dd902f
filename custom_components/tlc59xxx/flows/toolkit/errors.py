"""The mistakes that a form reports."""

from ...driver.errors import DriverError


class FormError(Exception):
    """A mistake in a form, which the flow catches and shows.

    `key` is the message's translation key, `field` is where it is shown, and `subject`
    fills the message's placeholder.
    """

    def __init__(
        self,
        key: str,
        field: str = "base",
        subject: str = "",
        *,
        other_field: str | None = None,
    ) -> None:
        """Describe the mistake. Changing `other_field` could correct it too."""
        super().__init__(key)
        self.key, self.field, self.subject = key, field, subject
        self.other_field = other_field

    @classmethod
    def caused_by(cls, error: DriverError, field: str) -> FormError:
        """Return the mistake that a driver's error points to."""
        return cls(error.reason.value, field, error.subject)
