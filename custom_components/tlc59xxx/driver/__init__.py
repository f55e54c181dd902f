"""What the chips need in order to show a frame, and the ways to reach them.

Everything here blocks, and is called by one thread per bus.
"""
