"""The parts of `network.checker`, one for each thing that a plan can get wrong."""
