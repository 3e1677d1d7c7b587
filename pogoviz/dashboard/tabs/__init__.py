"""The pages that the header switches between."""
