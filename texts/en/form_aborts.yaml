deleted_meanwhile: This was deleted while the form was open, so nothing was saved.
