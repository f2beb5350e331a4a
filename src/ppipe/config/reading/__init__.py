"""From the text that a user typed to settings, with a message for each fault."""
