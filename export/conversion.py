"""`turnback convert` to railML: all the files as one, in any version that Turnback writes."""

from export.base_document import base_document
from export.metadata import write_metadata
from export.read_back import check_network
from export.v3.file import railml3_file
from export.versions import output_version
from export.whole_document import whole_document
from network.geometry import Geometry, located
from network.messages import Notes
from railml.sources import Sources


def convert_railml(sources: Sources, geometry: Geometry | None, version: str | None, notes: Notes) -> bytes:
    """By default in the version of the timetable, or else of the tracks. What is lost or mended goes into `notes`."""
    version, network = output_version(sources, version), located(sources.infrastructure, geometry)
    if version == "3.3":
        trains = base_document(sources, "2.5", next(iter(sources.timetables), sources.documents[0]))
        target = railml3_file(sources, trains, network, None, notes)
        write_metadata(target.root, sources.files, notes)
        check_network(target.root, network, notes)
        return target.to_bytes()
    output = whole_document(sources, network, version, notes)
    write_metadata(output.root, sources.files, notes)
    check_network(output.root, network, notes)
    return output.to_bytes()
