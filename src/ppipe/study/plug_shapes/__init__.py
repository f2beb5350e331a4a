"""From a study's settings to each kind of shape, and back to what is stored of a design."""
