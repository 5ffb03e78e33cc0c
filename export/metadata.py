"""The metadata of a converted file. Tools put private links, whole documents and malformed dates there."""

import re

from lxml import etree

from export.mending import remove
from network.messages import Notes
from railml.documents import Element, tag

DUBLIN_CORE = "http://purl.org/dc/"
CREDITS = ("title", "creator", "contributor", "publisher", "rights", "language", "subject", "description")
"""What stays true of a file that is converted. Its date, format, source and identifier do not."""
LONGEST = 500


def clean_metadata(root: Element, notes: Notes) -> None:
    for metadata in list(root.iter(f"{{{etree.QName(root).namespace}}}metadata")):
        for entry in list(metadata):
            if tag(entry) not in ("organizationalUnits", "projects") and not _is_credit(entry):
                if tag(entry):
                    notes.add("Metadata other than plain titles, credits and rights is left out", tag(entry))
                remove(entry)
        if not len(metadata):
            remove(metadata)


def _is_credit(entry: Element) -> bool:
    text = entry.text or ""
    if tag(entry) not in CREDITS or not (etree.QName(entry).namespace or "").startswith(DUBLIN_CORE) or len(entry):
        return False
    # A licence is often named by its address.
    return len(text) <= LONGEST and not re.search("<" if tag(entry) == "rights" else "<|://", text)
