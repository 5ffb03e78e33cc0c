"""railML in: tolerant readers that give `network` objects, and the bindings for what Turnback writes."""
