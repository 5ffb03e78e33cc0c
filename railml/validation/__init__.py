"""What is wrong with railML files, whether or not the readers can live with it."""
