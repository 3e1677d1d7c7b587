"""Lessons: text files with a scene, a few sentences and a task that the app checks."""
