"""A program as a table of text. Begin with `table`, which uses the other files."""
