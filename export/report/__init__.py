"""`report.html`, and its diagrams as files."""
