"""The commands. Each turns its options into a call of the API, and shows the result."""
