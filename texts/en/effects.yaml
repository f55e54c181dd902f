# The other effects have their titles in lighting/effects/catalog.py.
off: No effect
