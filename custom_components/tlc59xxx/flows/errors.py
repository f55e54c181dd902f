"""The mistakes that a form reports."""

from ..driver.errors import DriverError


class FormError(Exception):
    """A mistake: its translation key, the field that holds it, and its subject."""

    def __init__(self, key: str, field: str = "base", subject: str = "") -> None:
        """Describe the mistake."""
        super().__init__(key)
        self.key, self.field, self.subject = key, field, subject

    @classmethod
    def caused_by(cls, error: DriverError, field: str) -> FormError:
        """Return the mistake that a driver's error points to."""
        return cls(error.reason.value, field, error.subject)


class Warnings:
    """Raises a warning once, so that submitting the same form again accepts it."""

    def __init__(self) -> None:
        """Start with no warning seen."""
        self._last: tuple[str, str] | None = None

    def warn(self, warning: FormError) -> None:
        """Raise a warning, unless it is the one that was raised last."""
        if self._last != (warning.key, warning.subject):
            self._last = warning.key, warning.subject
            raise warning
