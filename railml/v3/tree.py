"""A railML 2 tree in the making, which knows the railML 3 element behind each of its own."""

from dataclasses import dataclass

from lxml import etree

from network.messages import Notes
from railml.documents import Document, Element, attribute

NAMESPACE = "https://www.railml.org/schemas/2021"


@dataclass(frozen=True)
class Tree:
    document: Document
    notes: Notes
    origins: dict[Element, Element]

    def add(self, parent: Element, kind: str, origin: Element, /, **attributes: str | None) -> Element:
        """Attributes with no value are left out."""
        element = etree.SubElement(parent, f"{{{NAMESPACE}}}{kind}", {k: v for k, v in attributes.items() if v})
        self.origins[element] = origin
        return element


def name_of(element: Element) -> str | None:
    """Some tools write the name as an attribute."""
    return attribute(element, "name", "name") or element.get("name")
