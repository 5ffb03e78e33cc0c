"""`contingency`."""


def contingency() -> None:
    raise NotImplementedError
