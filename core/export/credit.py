"""How exports name the program that wrote them."""

NAME = "Mirqam"
