"""The reference's instances as users write them: parsed, checked and shown. Errors and limits."""
