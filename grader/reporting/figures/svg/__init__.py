"""Lines and text on a page, and a clear place for each label. It knows nothing of structures."""
