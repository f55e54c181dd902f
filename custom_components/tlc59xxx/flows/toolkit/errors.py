"""The mistakes that a form reports."""

from ...driver.errors import DriverError


class FormError(Exception):
    """A mistake: its translation key, the field that holds it, and its subject."""

    def __init__(
        self,
        key: str,
        field: str = "base",
        subject: str = "",
        *,
        other_field: str | None = None,
    ) -> None:
        """Describe the mistake, and name a second field that can correct it too."""
        super().__init__(key)
        self.key, self.field, self.subject = key, field, subject
        self.other_field = other_field

    @classmethod
    def caused_by(cls, error: DriverError, field: str) -> FormError:
        """Return the mistake that a driver's error points to."""
        return cls(error.reason.value, field, error.subject)
