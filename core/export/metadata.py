"""What exports say of themselves: the program that wrote them, and their language."""

NAME = "Mirqam"


def language_of(text: str) -> str:
    """Tell "fa" from "ar" by the Persian yeh and kaf, which Arabic has only in names."""
    return "fa" if sum(map(text.count, "یک")) > sum(map(text.count, "يكىة")) else "ar"
