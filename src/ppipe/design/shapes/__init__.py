"""The kinds of shape that a plug can have, one file each."""
