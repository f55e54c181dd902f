"""What is stored of a bus: the state file, its format and its migrations."""
