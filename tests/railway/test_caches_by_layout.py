import gc
import weakref

from builder import infrastructure, sources, timetable

from network.allocation import allocate
from network.blocking import Signalling
from network.halts import signal_stops
from network.layout import derive_layout
from network.messages import Notes
from network.routes import Router
from network.running import fastest_profile
from network.wrong_line import unsignalled_steps


def test_what_is_remembered_for_a_layout_goes_with_it():
    read = sources(infrastructure("A2=B2"), timetable("1 L: A 08:00, B 08:04"))
    layout = derive_layout(read.infrastructure, Notes())
    (run,) = allocate(Router(layout), read.timetable(None), Signalling(), Notes())[0].runs
    profile = weakref.ref(fastest_profile(layout, run.route, run.service.train.stock))
    assert fastest_profile(layout, run.route, run.service.train.stock) is profile()
    assert run.holds(layout, Signalling())
    assert list(signal_stops(layout, run.service, run.route))
    assert unsignalled_steps(layout)
    alive = weakref.ref(layout)
    del layout, run
    gc.collect()
    assert (alive(), profile()) == (None, None)
