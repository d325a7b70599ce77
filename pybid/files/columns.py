"""The columns of an exported table. The import knows its own files by them."""

from pybid.bidding.core.fields import FIELD_TITLES

EXPORTED = FIELD_TITLES
