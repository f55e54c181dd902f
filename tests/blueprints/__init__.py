"""The blueprints, loaded by the automation integration."""
