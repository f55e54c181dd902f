"""What an effect shows at a time and a position."""
