"""The settings that name a file of the user's."""

# Where each of a user's files is named: the input role, and its section and key.
USER_FILES = {
    "profile_file": ("geometry", "profile_file"),
    "section_file": ("geometry", "section_file"),
    "load_file": ("load", "file"),
    "target_file": ("system", "target_file"),
    "measured_frd": ("system", "measured_frd"),
    "measured_zma": ("system", "measured_zma"),
}
# These settings hold a path, which depends on where the study runs.
PATHS = (*USER_FILES.values(), ("optimizer", "start"))
