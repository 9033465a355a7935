"""Building and writing XML."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def child(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    element = SubElement(parent, tag, {name: str(value) for name, value in attributes.items()})
    element.text = text
    return element


def serialised(element: Element, short_empty_elements: bool = True) -> bytes:
    indent(element, " ")
    return f"{tostring(element, 'unicode', short_empty_elements=short_empty_elements)}\n".encode()
