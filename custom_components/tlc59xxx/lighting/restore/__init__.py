"""Works out the states at a start, from what was saved and what the chips show."""
