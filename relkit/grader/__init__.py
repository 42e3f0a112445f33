"""The instructor's half of the coursework: roster, handouts, grading, gradebook and feedback."""
