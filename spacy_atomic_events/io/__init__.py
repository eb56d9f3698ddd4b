"""Input and output: `readers` turns users' files into documents, and each output format is a module.

A format's module has `HEADER`, `FOOTER` and a pure `render(record, number)`, so any process can render any document.
"""
