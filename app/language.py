"""The language of the user's system."""

import locale
import os

from ..geometry.messages import Language


def system_language() -> Language:
    """By gettext's variables, else by the locale, which is what Windows sets."""
    name = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), None)
    if name is None:
        try:
            name = locale.getlocale()[0] or ""
        except ValueError:
            name = ""
    return "ru" if name.lower().startswith("ru") else "en"
