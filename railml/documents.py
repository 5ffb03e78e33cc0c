"""Opening railML files, and finding things in them whatever their namespace."""

import codecs
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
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
FIRST_BYTES = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}


@dataclass(frozen=True, eq=False)
class Document:
    name: str
    root: Element
    crs: str | None = None
    """The user's word on the system of coordinates that name none."""
    origin: "Document | None" = None
    """The railML 3 file whose stations, stock and trains this one holds in the terms of railML 2."""
    origins: Mapping[Element, Element] = field(default_factory=dict)
    """The element of that file that each of this one's stands for."""

    @cached_property
    def version(self) -> str:
        """By the namespace, which is more reliable than the `version` attribute."""
        last = (etree.QName(self.root).namespace or "").rstrip("/").rpartition("/")[2]
        if re.fullmatch(r"\d\.\d", last):
            return last
        return VERSION_OF_YEAR.get(last) or self.root.get("version", "2")

    @cached_property
    def generation(self) -> int:
        return (
            3 if self.version.startswith("3") or next(self.find("infrastructure", "topology"), None) is not None else 2
        )

    def find(self, subschema: str, path: str) -> Iterator[Element]:
        """The elements at this path in the infrastructure, the rolling stock or the timetable."""
        for top in [self.root] if tag(self.root) == subschema else children(self.root, subschema):
            yield from children(top, path)

    def where(self, element: Element) -> str:
        return f"{self.name}:{self.origins.get(element, element).sourceline}"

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

    def positive(self, element: Element | None, attribute: str) -> float | None:
        """Zero is how many tools write "unknown"."""
        value = self.number(element, attribute)
        if element is not None and value is not None and value < 0:
            raise self.bad_value(element, attribute, "a positive number")
        return value or None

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


def load(path: Path, crs: str | None = None) -> Document:
    try:
        return parse(path.read_bytes(), str(path), crs)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give the path of a railML file.") from None


def parse(data: bytes, name: str, crs: str | None = None) -> Document:
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{name}: is a zip archive. Unpack it, and give the railML file inside.")
    if not data.strip():
        raise InputError(f"{name}: is empty. Export it again.")
    text = _declaration_first(_decoded(data, name))
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, encoding="utf-8")
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(
            f"{name}:{error.lineno}: is not well-formed XML ({error.msg}). Mend the file or export it again."
        ) from None
    document = Document(name, root, crs)
    if next(root.iter(etree.Entity), None) is not None:
        raise InputError(f"{name}: uses XML entities, which Turnback does not expand. Write their text in full.")
    if tag(root).lower() != "railml" and tag(root) not in SUBSCHEMAS:
        raise InputError(f"{name}: is not railML, since its root is <{tag(root)}>. Give a railML file.")
    return document


def _decoded(data: bytes, name: str) -> str:
    """The first bytes overrule the declaration, which editors leave as it is when they save in another encoding."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", data)
    encoding = declared[1].decode() if declared else "utf-8"
    if encoding.lower().startswith("utf"):
        # The declaration could be read byte by byte, so this is not UTF-16, whatever it says.
        encoding = "utf-8"
    encoding = next((marked for start, marked in FIRST_BYTES.items() if data.startswith(start)), encoding)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}:{line}: is not {encoding} text. Save it as UTF-8, or name its encoding in the first line, "
            'as in <?xml version="1.0" encoding="windows-1252"?>.'
        ) from None
    except (LookupError, UnicodeError):
        raise InputError(f'{name}:1: declares the unknown encoding "{encoding}". Save it as UTF-8.') from None


def _declaration_first(text: str) -> str:
    """Move white space from before the XML declaration to after it, so that line numbers stay."""
    return re.sub(r"\A(\s+)(<\?xml[^>]*\?>)", r"\2\1", text, count=1)
