"""BERT with an adapter: the teacher, and the `accurate` model. Only this folder and the teacher need PyTorch."""
