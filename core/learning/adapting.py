"""Engines that use what a profile holds."""

from pathlib import Path

from mirqam.core.engines import registry
from mirqam.core.engines.protocol import Engine
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.shelf import open_profile


def open_engine(
    name: str = registry.DEFAULT_ENGINE, profile: Profile | str | Path | None = None
) -> Engine:
    """An engine as shipped, or taught by a profile, which may be given by name or path."""
    if profile is None:
        return registry.create_engine(name)
    profile = profile if isinstance(profile, Profile) else open_profile(profile)
    return registry.create_engine(name, profile.glyphs())
