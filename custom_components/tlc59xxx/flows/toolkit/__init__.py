"""What all forms share: fields, numbers, errors and saving."""
