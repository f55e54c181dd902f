"""A Linux host faked at its system calls, with simulated chips behind it."""
