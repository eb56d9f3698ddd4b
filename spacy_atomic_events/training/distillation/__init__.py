"""How the bundled text encoder is made: a teacher labels raw text, and the encoder learns from that."""
