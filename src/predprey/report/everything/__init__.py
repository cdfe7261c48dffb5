"""The page of kind `everything`."""
