"""Profiles: what users teach Mirqam about a typeface or a book, and engines that use it."""

from mirqam.core.learning.engines import open_engine
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.profiles import DEFAULT_PROFILE, open_profile, profile_names
from mirqam.core.learning.transcriptions import learn_folder

__all__ = [
    "DEFAULT_PROFILE",
    "Profile",
    "learn_folder",
    "open_engine",
    "open_profile",
    "profile_names",
]
