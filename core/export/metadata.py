"""What exports say of themselves: the program that wrote them, and their language."""

NAME = "Mirqam"


def language_of(text: str) -> str:
    """Arabic never has the Persian yeh and kaf, save in a name."""
    return "fa" if sum(map(text.count, "یک")) > sum(map(text.count, "يكىة")) else "ar"
