"""What the lights should show at a given time.

Pure: the clock is an argument. A *brightness* is perceived, from 1 to 255; a
*level* is a share of full light, from 0 to 1.
"""
