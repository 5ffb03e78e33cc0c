"""The scenario's table `[layout]`."""

from turnback.values import Table


class LayoutSettings(Table):
    """Corrections to the layout that is assumed where the files have none."""
