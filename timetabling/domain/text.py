"""Searching and sorting names as people expect."""

import re
import unicodedata


def fold(text: str) -> str:
    """Drop case and accents, so that "dvorak" finds Dvořák on any database."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def natural_order(name: str) -> str:
    """A sort key that puts Room 9 before Room 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), fold(name))


def has_words(text: str, query: str) -> bool:
    folded = fold(text)
    return all(word in folded for word in fold(query).split())
