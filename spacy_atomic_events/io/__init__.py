"""Input and output: `readers` turns users' files into documents, and `formats` has the table of writers."""
