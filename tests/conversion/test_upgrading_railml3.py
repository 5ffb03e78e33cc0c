"""railML 3.1 and 3.2 infrastructure as 3.3, with the user's own elements."""

import pytest
from builder import files, sources, timetable

import turnback
from export.conversion import convert_railml
from network.messages import Notes


def at(identifier, element, position, direction="both"):
    place = f'netElementRef="{element}" pos="{position}" applicationDirection="{direction}"'
    return f'<spotLocation id="{identifier}_at" {place}/>'


def net_element(name):
    places = "".join(f'<intrinsicCoordinate id="{name}{n}" intrinsicCoord="{n}"/>' for n in (0, 1))
    system = f'<associatedPositioningSystem id="{name}_places">{places}</associatedPositioningSystem>'
    return f'<netElement id="{name}" length="3000"><relation ref="joint"/>{system}</netElement>'


def station(code, element, position):
    designator = f'<designator register="_x" entry="{code}"/>'
    return f'<operationalPoint id="{code}">{at(code, element, position)}{designator}</operationalPoint>'


def signal(name, element, position, direction):
    return f'<signalIS id="{name}">{at(name, element, position, direction)}<isTrainMovementSignal/></signalIS>'


OLD = f"""<railML xmlns="https://www.railml.org/schemas/3.1" version="3.1">
<common id="common"><organizationalUnits><infrastructureManager id="owner" code="X"/></organizationalUnits></common>
<infrastructure id="inf">
<topology>
<netElements>{net_element("west")}{net_element("east")}</netElements>
<netRelations><netRelation id="joint" positionOnA="1" positionOnB="1" navigability="Both">
<elementA ref="west"/><elementB ref="east"/></netRelation></netRelations>
<networks><network id="net"><level id="micro" descriptionLevel="Micro">
<networkResource ref="west"/><networkResource ref="east"/><networkResource ref="joint"/></level></network></networks>
</topology>
<functionalInfrastructure>
<balises><balise id="beacon" isBaliseGroup="true">{at("beacon", "west", 10)}</balise></balises>
<derailersIS><derailerIS id="trap">{at("trap", "west", 30)}</derailerIS></derailersIS>
<operationalPoints>{station("A", "west", 300)}{station("B", "west", 2500)}
{station("C", "east", 300)}</operationalPoints>
<signalsIS>{signal("exitA", "west", 500, "normal")}{signal("exitB", "west", 2700, "normal")}
{signal("backB", "west", 2300, "reverse")}{signal("exitC", "east", 500, "normal")}</signalsIS>
<tracks><track id="main" type="mainTrack"><linearLocation id="main_at" applicationDirection="both">
<associatedNetElement netElementRef="west" keepsOrientation="true" sequence="1"/>
<associatedNetElement netElementRef="east" keepsOrientation="false" sequence="2"/>
</linearLocation><length type="physical" value="6e3"/></track></tracks>
</functionalInfrastructure>
<infrastructureStates><infrastructureState id="works" value="disabled">
<elementState id="shut" refersToElement="main" value="disabled"><validityTime>
<period from="2026-03-01T01:00:00" to="2026-03-01T04:00:00"/></validityTime></elementState>
</infrastructureState></infrastructureStates>
</infrastructure>
</railML>"""
TRAINS = timetable("1 L: A 08:00, B 08:04-08:05, C 08:09", "2 L: C 08:20, B 08:24-08:25, A 08:29")


@pytest.fixture(scope="module")
def upgraded():
    notes = Notes()
    return convert_railml(sources(OLD), None, None, notes).decode(), "\n".join(notes.messages())


def test_it_is_the_same_network_and_passes_the_official_schema(upgraded, schema_errors):
    assert sources(upgraded[0]).infrastructure == sources(OLD).infrastructure
    assert schema_errors(upgraded[0], "3.3") == []


@pytest.mark.parametrize("kept", ['<derailerIS id="trap">', '<organizationalUnit id="owner"', 'from="2026-03-01T01'])
def test_what_planning_does_not_use_comes_through(upgraded, kept):
    assert kept in upgraded[0]


def test_what_3_3_has_no_place_for_is_counted(upgraded):
    assert "balise (1)" in upgraded[1]


def test_a_topology_that_lacks_what_3_3_requires_is_written_anew(schema_errors):
    given = OLD.replace(' navigability="Both"', "")
    notes = Notes()
    text = convert_railml(sources(given), None, None, notes)
    assert any("derailerIS (1)" in message for message in notes.messages())
    assert schema_errors(text, "3.3") == []


def test_a_blockage_on_the_users_own_network_closes_the_same_stretch_as_on_a_copy(tmp_path, schema_errors):
    def closed(*paths):
        turnback.solve(paths, block="B:C", start="07:50", end="09:00", date="2026-03-04").write(tmp_path)
        text = (tmp_path / "timetable.railml").read_text("utf-8")
        extents = [
            (c.from_position, c.to_position) for c in sources(text).timetable(None).closures if c.start == 28_200
        ]
        return text, (round(min(extents)[0]), round(max(extents)[1]))

    given = files(tmp_path, OLD, TRAINS)
    _, expected = closed(*given)
    text, found = closed(turnback.convert(given, tmp_path / "one.railml", railml_version="3.3").path)
    assert (found, '<derailerIS id="trap">' in text) == (expected, True)
    assert schema_errors(text, "3.3") == []
