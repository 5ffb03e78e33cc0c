"""From a disruption to a plan: scoping, the Pyomo models and the solve loop. No XML, no files."""
