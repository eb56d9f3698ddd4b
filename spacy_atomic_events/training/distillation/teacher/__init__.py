"""The transformer that labels raw text for the text encoder. Only this package needs PyTorch."""
