"""Material that may not be in the repository. Tests that need it skip without it."""

import os
import signal
from functools import cache
from pathlib import Path

import pytest
from lxml import etree

SHARED = Path(__file__).parents[2] / "shared"
ROOTS = ("railML.xsd", "railml3.xsd")


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the folder of real railML files and cases is not beside the checkout")
    return SHARED


@pytest.fixture
def schema_errors():
    """What the official schema of a version, such as "2.4", finds wrong with a file's contents."""

    def errors(contents, version="2.4"):
        variable = f"RAILML_XSD_{version.replace('.', '_')}"
        if not os.environ.get(variable):
            pytest.skip(f"{variable} does not name the folder of the official schema")
        schema = _schema(Path(os.environ[variable]))
        schema.validate(etree.fromstring(contents.encode() if isinstance(contents, str) else contents))
        return [f"{error.line}: {error.message}" for error in schema.error_log]

    return errors


class _InFolder(etree.Resolver):
    """The schemas import dc.xsd and xml.xsd by their web addresses."""

    def __init__(self, folder):
        self.folder = folder

    def resolve(self, url, _, context):
        return self.resolve_filename(str(self.folder / url.rpartition("/")[2]), context) if "://" in url else None


@cache
def _schema(folder):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_InFolder(folder))
    return etree.XMLSchema(etree.parse(next(path for name in ROOTS if (path := folder / name).exists()), parser))


@pytest.fixture
def ctrl_c():
    """Python's own handler. A background job ignores the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
