"""The words of the bundled slot model."""

SLOTS = BUYER, ACQUIRED, RATE, AMOUNT = "buyer", "acquired", "rate", "amount"
TRIGGERS = ("收购", "并购", "购并", "兼并", "竞购")
