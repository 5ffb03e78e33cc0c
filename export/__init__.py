"""A plan out: railML, GeoJSON and JSON."""
