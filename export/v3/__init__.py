"""railML 3.3 out."""
