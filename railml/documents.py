"""Opening railML files, and finding things in them whatever their namespace."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from pathlib import Path

from lxml import etree

from network.messages import InputError

Element = etree._Element

OWN = "turnback"
"""The `code` of the elements that Turnback writes and treats specially when it reads them back."""
VERSION_OF_YEAR = {"2009": "2.0", "2011": "2.1", "2013": "2.2", "2016": "2.3", "2018": "2.4", "2021": "2.5"}
SUBSCHEMAS = ("infrastructure", "rollingstock", "timetable")


@dataclass(frozen=True, eq=False)
class Document:
    name: str
    root: Element

    @cached_property
    def version(self) -> str:
        """By the namespace, which is more reliable than the `version` attribute."""
        last = (etree.QName(self.root).namespace or "").rstrip("/").rpartition("/")[2]
        if re.fullmatch(r"\d\.\d", last):
            return last
        return VERSION_OF_YEAR.get(last) or self.root.get("version", "2")

    def find(self, subschema: str, path: str) -> Iterator[Element]:
        """The elements at this path in the infrastructure, the rolling stock or the timetable."""
        for top in [self.root] if tag(self.root) == subschema else children(self.root, subschema):
            yield from children(top, path)

    def where(self, element: Element) -> str:
        return f"{self.name}:{element.sourceline}"

    def number(self, element: Element | None, attribute: str) -> float | None:
        text = "" if element is None else element.get(attribute, "").strip()
        if element is None or not text:
            return None
        try:
            if isfinite(value := float(text)):
                return value
        except ValueError:
            pass
        raise self.bad_value(element, attribute, "a number such as 12.5")

    def required(self, element: Element, attribute: str) -> str:
        if value := element.get(attribute, "").strip():
            return value
        raise InputError(f'{self.where(element)}: this {tag(element)} has no "{attribute}". Add one.')

    def position(self, element: Element) -> float:
        self.required(element, "pos")
        return self.number(element, "pos") or 0.0

    def bad_value(self, element: Element, attribute: str, wanted: str) -> InputError:
        found = f'{attribute}="{element.get(attribute)}"'
        return InputError(f"{self.where(element)}: this {tag(element)} has {found}. Write {wanted}.")


def tag(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element, path: str) -> Iterator[Element]:
    return element.iterfind("/".join(f"{{*}}{name}" for name in path.split("/")))


def child(element: Element, path: str) -> Element | None:
    return next(children(element, path), None)


def attribute(element: Element, path: str, name: str) -> str | None:
    """An attribute of the first element at this path that has it."""
    return next((value for found in children(element, path) if (value := found.get(name))), None)


def is_true(element: Element, name: str) -> bool:
    return element.get(name, "").strip() in ("true", "1")


def is_false(element: Element, name: str) -> bool:
    return element.get(name, "").strip() in ("false", "0")


def load(path: Path) -> Document:
    try:
        return parse(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give the path of a railML file.") from None


def parse(data: bytes, name: str) -> Document:
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{name}: is a zip archive. Unpack it, and give the railML file inside.")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        root = etree.fromstring(_declaration_first(data), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(
            f"{name}:{error.lineno}: is not well-formed XML ({error.msg}). Mend the file or export it again."
        ) from None
    document = Document(name, root)
    if next(root.iter(etree.Entity), None) is not None:
        raise InputError(f"{name}: uses XML entities, which Turnback does not expand. Write their text in full.")
    if tag(root).lower() != "railml" and tag(root) not in SUBSCHEMAS:
        raise InputError(f"{name}: is not railML, since its root is <{tag(root)}>. Give a railML 2 file.")
    if document.version.startswith("3") or next(document.find("infrastructure", "topology"), None) is not None:
        raise InputError(f"{name}: is railML 3, and Turnback reads railML 2.0 to 2.5. Export it as railML 2.")
    return document


def _declaration_first(data: bytes) -> bytes:
    """Move white space from before the XML declaration to after it, so that line numbers stay."""
    return re.sub(rb"\A(\xef\xbb\xbf)?(\s+)(<\?xml[^>]*\?>)", rb"\3\2", data, count=1)
