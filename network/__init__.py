"""The railway as immutable data, and what follows from it. All times are seconds, all lengths metres."""
