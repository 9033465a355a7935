"""The language by which exports label right-to-left text, for spell checkers and fonts."""


def language_of(text: str) -> str:
    """Arabic never has the Persian yeh and kaf, save in a name."""
    return "fa" if sum(map(text.count, "یک")) > sum(map(text.count, "يكىة")) else "ar"
